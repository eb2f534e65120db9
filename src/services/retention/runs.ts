// Keeps pay runs verifiable while data is removed from them.
import { changesBetween } from "@/domain/history/history";
import { OPERATOR } from "@/domain/people/actor";
import { read, type Db } from "@/infra/db/client";
import { change, raw, sql } from "@/infra/db/sql";
import { record } from "../history/record";
import { removeHistoryOf } from "../history/rewrite";
import { digestOf } from "../pay-runs/digest";
import { partsOfRun } from "../pay-runs/get";
import { LINES_AT_ONCE } from "../pay-runs/stages";
import { changesOf } from "../verify/finding";
import { writeThenPause } from "./pace";

/** Returns null while the run is being purged. */
async function recordedDigest(db: Db, id: string) {
  const entries = await db.historyEntry.findMany({ where: { subjectId: id }, orderBy: { seq: "asc" } });
  return entries.map((entry) => changesOf(entry).digest).findLast(Boolean)?.to ?? null;
}

async function computeDigest(db: Db, id: string): Promise<string> {
  const run = await db.payRun.findUniqueOrThrow({ where: { id } });
  return digestOf(run, await partsOfRun(db, run));
}

const recordDigest = (tx: Db, id: string, action: "resealed" | "purged", from: string | null, to: string | null) =>
  record(tx, OPERATOR, {
    subject: "pay_run",
    subjectId: id,
    action,
    changes: changesBetween({ digest: from }, { digest: to }),
  });

/** Changes a run and records its new digest. The old digest is checked first, so that tampering is never signed. */
export async function reseal(tx: Db, id: string, work: () => Promise<unknown>): Promise<void> {
  const from = await recordedDigest(tx, id);
  if (from !== null && from !== (await computeDigest(tx, id)))
    throw new Error(`Pay run ${id} has been tampered with. Run verify.`);
  await work();
  if (from !== null) await recordDigest(tx, id, "resealed", String(from), await computeDigest(tx, id));
}

/** Records that a run is about to lose expenses. From then on it cannot be exported. */
export async function beginPurgeOf(tx: Db, id: string): Promise<void> {
  const from = await recordedDigest(tx, id);
  if (from !== null) await recordDigest(tx, id, "purged", String(from), null);
}

async function finishPurgeOf({ seq, id }: { seq: number; id: string }): Promise<void> {
  for (const table of ["PayLine", "Booking"].map(raw)) {
    const orphans = sql`SELECT l."receiptSeq" FROM "${table}" l
      WHERE l."runSeq" = ${seq} AND NOT EXISTS (SELECT 1 FROM "Receipt" r WHERE r."seq" = l."receiptSeq") LIMIT ${LINES_AT_ONCE}`;
    while (
      (await writeThenPause((tx) =>
        change(tx, sql`DELETE FROM "${table}" WHERE "runSeq" = ${seq} AND "receiptSeq" IN (${orphans})`),
      )) > 0
    );
  }
  await writeThenPause(async (tx) => {
    await change(
      tx,
      sql`DELETE FROM "Payee" WHERE "runSeq" = ${seq} AND "number" NOT IN (SELECT "payeeNumber" FROM "PayLine" WHERE "runSeq" = ${seq}
        UNION SELECT "payeeNumber" FROM "AdjustmentLine" WHERE "runSeq" = ${seq})`,
    );
    const where = { where: { runSeq: seq } };
    if ((await tx.payee.findFirst(where)) ?? (await tx.booking.findFirst(where))) {
      await tx.payRun.update({ where: { seq }, data: { held: "[]", checklist: null }, select: { seq: true } });
      return recordDigest(tx, id, "purged", null, await computeDigest(tx, id));
    }
    await tx.payRun.delete({ where: { seq }, select: { seq: true } });
    await removeHistoryOf(tx, "pay_run", [id]);
  });
}

/** Removes the lines and payees of purged expenses, and deletes a run that has none left. */
export async function finishPurgeOfRuns(): Promise<void> {
  const begun = await read().historyEntry.findMany({
    where: { subject: "pay_run", action: "purged" },
    select: { subjectId: true },
  });
  for (const run of await read().payRun.findMany({
    where: { id: { in: begun.map(({ subjectId }) => subjectId) } },
    select: { seq: true, id: true },
  }))
    if ((await recordedDigest(read(), run.id)) === null) await finishPurgeOf(run);
}
