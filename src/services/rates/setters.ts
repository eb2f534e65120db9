import { keyOfRecorded } from "@/domain/people/actor";
import type { RatePart } from "@/domain/rates/convert";
import type { Db } from "@/infra/db/client";
import { mapInSlices } from "@/infra/slices";
import { presentEntry } from "../history/record";

/**
 * Returns a lookup of the people who may have set a stored rate. A large import's history entry lists only its first
 * rates, so the importer counts for every unlisted rate in its date range. Rates fetched from the ECB have no setter.
 */
export async function loadRateSetters(db: Db): Promise<(part: RatePart) => string[]> {
  const rows = await db.historyEntry.findMany({
    where: { subjectId: "rates", subject: "rates" },
    orderBy: { seq: "asc" },
  });
  const named = new Map<string, string[]>();
  const imports: { by: string; from: string; to: string }[] = [];
  for (const { actor, action, changes } of await mapInSlices(rows, presentEntry)) {
    const by = keyOfRecorded(actor);
    for (const [name, { to }] of Object.entries(changes))
      named.set(`${name} ${String(to)}`, action === "fetched" ? [] : [by]);
    const [, from, to] = /from (\S+) to (\S+)$/.exec(String(changes.in_all?.to)) ?? [];
    if (from && to && action !== "fetched") imports.push({ by, from, to });
  }
  return ({ date, base, quote, rate }) =>
    named.get(`${date} ${base}/${quote} ${rate}`) ??
    imports.filter(({ from, to }) => from <= date && date <= to).map(({ by }) => by);
}
