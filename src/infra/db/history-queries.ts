// Every upload makes these queries. They are raw SQL, because Prisma would more than double its time.
import type { Db } from "./client";
import type { Company, HistoryEntry } from "./generated/client";
import { change, onlyRow, sql, tableOf } from "./sql";

export const historyEnd = (db: Db) =>
  onlyRow<Pick<Company, "historyEnd" | "secretCheck">>(db, sql`SELECT "historyEnd", "secretCheck" FROM "Company"`);

export async function saveEntries(tx: Db, entries: HistoryEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const columns = {
    seq: "INTEGER",
    actor: "TEXT",
    actorName: "TEXT",
    action: "TEXT",
    changes: "TEXT",
    hash: "TEXT",
  } as const;
  await change(
    tx,
    sql`UPDATE "HistoryEntry" SET "actor" = e."actor", "actorName" = e."actorName", "action" = e."action", "changes" = e."changes",
      "hash" = e."hash" FROM ${tableOf(entries, columns)} e WHERE "HistoryEntry"."seq" = e."seq"`,
  );
}

export async function saveLinks(tx: Db, entries: Pick<HistoryEntry, "seq" | "link" | "hash">[]): Promise<void> {
  await change(
    tx,
    sql`UPDATE "HistoryEntry" SET "link" = e."link", "hash" = e."hash"
      FROM ${tableOf(entries, { seq: "INTEGER", link: "TEXT", hash: "TEXT" })} e WHERE "HistoryEntry"."seq" = e."seq"`,
  );
}

export const setHistoryEnd = (tx: Db, end: string) => change(tx, sql`UPDATE "Company" SET "historyEnd" = ${end}`);
