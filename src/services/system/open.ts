import { existsSync } from "node:fs";
import { DEFAULT_CATEGORIES } from "@/domain/company/company";
import { closeDatabase, read, useConnections, write } from "@/infra/db/client";
import { markInUse } from "@/infra/db/in-use";
import { diskStore } from "@/infra/files/disk";
import { makeFolder, syncFolder } from "@/infra/files/folders";
import { store } from "@/infra/files/store";
import { queue } from "@/infra/queue/queue";
import { tableQueue } from "@/infra/queue/table";
import { adoptNextSecret, secretFingerprint, hasSecret, rootSecret, secretFile } from "@/infra/secret";
import { settings } from "@/infra/settings";
import { slot } from "@/infra/shared";
import { newId } from "@/infra/tokens";
import { COMPANY } from "../company/company";
import { FIRST_LINK, sealed } from "../history/chain";
import { finishPeopleImport } from "../people/import-batches";

const inUse = slot<Awaited<ReturnType<typeof markInUse>>>("lock on the data");

export async function openStore(): Promise<void> {
  const { DATA_DIR, UPLOAD_DIR, S3 } = settings();
  for (const folder of [DATA_DIR, UPLOAD_DIR]) await makeFolder(folder);
  store.set(S3 ? (await import("@/infra/files/s3")).s3Store(S3) : diskStore(UPLOAD_DIR));
}

export async function openDatabase(): Promise<void> {
  const { POSTGRES_URL, DATABASE_FILE } = settings();
  useConnections(
    POSTGRES_URL
      ? await (await import("@/infra/db/postgres")).openPostgres(POSTGRES_URL)
      : await (await import("@/infra/db/sqlite")).openSqlite(DATABASE_FILE),
  );
}

async function createCompany() {
  const create = {
    ...COMPANY,
    name: "",
    homeCurrency: "USD",
    allowSelfApproval: false,
    categories: JSON.stringify(DEFAULT_CATEGORIES),
    installationId: newId(),
    secretCheck: secretFingerprint(rootSecret()),
    historyEnd: sealed(FIRST_LINK),
  };
  await syncFolder(settings().DATA_DIR); // The secret must be on disk before anything depends on it.
  return write((tx) => tx.company.upsert({ where: COMPANY, create, update: {} }));
}

/** Opens the file store, database and job queue. Every command that uses the data calls this first. */
export async function openData(options?: { isAlone: boolean }): Promise<void> {
  await openStore();
  await openDatabase();
  inUse.set(
    await markInUse(options?.isAlone ?? false).catch((error: Error) =>
      closeDatabase().then(() => Promise.reject(error)),
    ),
  );
  const company = (await read().company.findUnique({ where: COMPANY })) ?? (await createCompany());
  adoptNextSecret(company.secretCheck);
  if (!hasSecret() || secretFingerprint(rootSecret()) !== company.secretCheck) {
    throw new Error(
      `AUTH_SECRET is not the secret that this data was written with. Set it to that one, or put the first ${secretFile()} back.`,
    );
  }
  const { POSTGRES_URL } = settings();
  queue.set(POSTGRES_URL ? await (await import("@/infra/queue/boss")).openBossQueue(POSTGRES_URL) : tableQueue);
  await finishPeopleImport();
}

/**
 * Without this check, a command such as `verify` in the wrong folder would create an empty database and report success.
 */
export function requireData(): void {
  const { POSTGRES_URL, DATABASE_FILE } = settings();
  if (!POSTGRES_URL && !existsSync(DATABASE_FILE))
    throw new Error(
      `There is no database at ${DATABASE_FILE}. Run this with the server's DATA_DIR and other settings.`,
    );
}

export async function closeData(): Promise<void> {
  await queue.get().close();
  await closeDatabase();
  await inUse.get()();
}
