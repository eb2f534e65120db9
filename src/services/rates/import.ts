import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { utcDay } from "@/domain/dates/calendar";
import { Refusal, errorMessage } from "@/domain/errors/errors";
import type { RatesSaved } from "@/domain/rates/typed-rate";
import { settings } from "@/infra/settings";
import { MAX_TABLE_BYTES, decodeTable, tableTooLarge, type TableFile } from "../tables/decode";
import { saveRates } from "./save";

const ECB_TIMEOUT_MS = 30_000;

const ratesIn = (file: TableFile) => decodeTable("rates", { ...file, today: utcDay(new Date()) });

export async function importRates(actor: Actor, file: TableFile): Promise<RatesSaved> {
  requirePermission(actor, "manage:rates");
  return saveRates(actor, await ratesIn(file), "imported");
}

async function download(url: string): Promise<Uint8Array> {
  const answer = await fetch(url, { signal: AbortSignal.timeout(ECB_TIMEOUT_MS) });
  if (!answer.ok) throw new Error(`It answered ${answer.status}.`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of answer.body as unknown as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_TABLE_BYTES) throw tableTooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function fetchEcbRates(actor: Actor): Promise<RatesSaved> {
  requirePermission(actor, "fetch:rates");
  const { ECB_URL } = settings();
  const rates = await download(ECB_URL)
    .then((bytes) => ratesIn({ bytes }))
    .catch((error: unknown) => {
      const why = errorMessage(error instanceof TypeError ? (error.cause ?? error) : error);
      throw new Refusal(503, "ecb_unavailable", `No rates came from ${new URL(ECB_URL).host}: ${why}`);
    });
  return saveRates(actor, rates, "fetched");
}
