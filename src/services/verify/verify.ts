import { read, write, type Db } from "@/infra/db/client";
import { digestOf } from "../pay-runs/digest";
import { partsOfRun } from "../pay-runs/get";
import { CREATED_RUNS, finishStagedRuns } from "../pay-runs/stages";
import { finishPeopleImport } from "../people/import-batches";
import { checkAdjustments } from "./adjustments";
import { checkBookings } from "./bookings";
import { checkChain } from "./chain";
import { checkExpenses } from "./expenses";
import { changesOf, differences, disagreement, type Finding } from "./finding";
import { checkMail } from "./mail";

async function checkRun(db: Db, id: string): Promise<Finding[]> {
  const run = await db.payRun.findUnique({ where: { id } });
  if (!run) return [{ id, problem: "this pay run's row is gone" }];
  const entries = await db.historyEntry.findMany({
    where: { subjectId: id, subject: "pay_run" },
    orderBy: { seq: "asc" },
  });
  const { month, status, currency } = run;
  const parts = await partsOfRun(db, run);
  const returns = entries.filter(({ action }) => action === "returned");
  const returned = parts.payees.filter(({ returnedAt }) => returnedAt);
  // A purge removes payees, and records the run's new digest only when it finishes.
  const purge = entries.findLast(({ action }) => action === "purged");
  const isReturnedAsRecorded =
    (purge !== undefined || returned.length === returns.length) &&
    returned.every(({ employeeId, returnedAt }) =>
      returns.some(
        (entry) => entry.at.getTime() === returnedAt?.getTime() && changesOf(entry).employee_id?.to === employeeId,
      ),
    );
  const isBeingPurged = purge !== undefined && changesOf(purge).digest?.to === null;
  const digest = isBeingPurged ? null : digestOf(run, parts);
  const isPaidAsRecorded = run.paidAt?.getTime() === entries.find(({ action }) => action === "paid")?.at.getTime();
  const fields = differences({ month, status, currency, total_cents: Number(run.total), digest }, entries);
  return disagreement(id, [
    ...fields,
    ...(isPaidAsRecorded ? [] : ["paid_at"]),
    ...(isReturnedAsRecorded ? [] : ["returns"]),
  ]);
}

async function checkPeople(db: Db): Promise<Finding[]> {
  const entries = await db.historyEntry.findMany({
    where: { subject: "person", action: { in: ["added", "changed"] } },
    orderBy: { seq: "asc" },
  });
  const byKey = new Map<string, typeof entries>();
  for (const entry of entries) byKey.set(entry.subjectId, [...(byKey.get(entry.subjectId) ?? []), entry]);
  return (await db.person.findMany()).flatMap(({ key, employeeId, name, email, role, active }) =>
    disagreement(
      employeeId,
      differences({ name, email, role, active }, byKey.get(key) ?? [], { name: employeeId, active: true }),
    ),
  );
}

/** A concurrent edit can look like damage, so a failed check is repeated under the write lock. */
const withRecheck = async (check: (db: Db) => Promise<Finding[]>) =>
  (await check(read())).length > 0 ? write(check) : [];

/** Yields everything that is missing or was changed without a history entry. */
export async function* verify(): AsyncIterable<Finding> {
  await finishPeopleImport();
  await finishStagedRuns();
  yield* checkChain();
  yield* checkExpenses();
  yield* await withRecheck(checkBookings);
  yield* await withRecheck(checkAdjustments);
  yield* checkMail();
  const recorded = await read().historyEntry.findMany({ where: { subject: "pay_run", action: "created" } });
  const stored = await read().payRun.findMany({ where: CREATED_RUNS, select: { id: true } });
  for (const id of new Set([...recorded.map(({ subjectId }) => subjectId), ...stored.map((run) => run.id)]))
    yield* await withRecheck((db) => checkRun(db, id));
  yield* await withRecheck(checkPeople);
}

export const countRecords = async () => ({
  receipts: await read().receipt.count(),
  entries: await read().historyEntry.count(),
});

/** Call this before rewriting the history, so that tampered entries are never re-signed as valid. */
export async function requireVerified(): Promise<void> {
  for await (const { id, problem, isMistake } of verify())
    if (!isMistake)
      throw new Error(
        `Nothing was changed, since verify finds a problem. ${id}: ${problem}. Run verify to see them all.`,
      );
}
