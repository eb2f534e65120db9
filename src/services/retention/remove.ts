// Removes expenses and all related data. If a step is interrupted, the next command resumes it.
import { linesById } from "@/infra/db/card-queries";
import { read, write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { store } from "@/infra/files/store";
import { forgetPreviews } from "@/infra/preview-cache";
import { SLICE, inSlices } from "@/infra/slices";
import { deleteExpenses } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { removeHistoryOf } from "../history/rewrite";
import { changesOf } from "../verify/finding";
import { writeThenPause } from "./pace";
import { beginPurgeOf, finishPurgeOfRuns } from "./runs";

export const EXPENSES_AT_ONCE = 50;

async function queueRemoval(tx: Db, files: { storedPath: string; checksum: string }[]): Promise<void> {
  const unique = new Map(files.map(({ storedPath, checksum }) => [storedPath, { storedPath, checksum }]));
  await tx.fileRemoval.deleteMany({ where: { storedPath: { in: [...unique.keys()] } } });
  await tx.fileRemoval.createMany({ data: [...unique.values()] });
}

export async function removeCardLines({ tx, log }: UnitOfWork, ids: string[]): Promise<void> {
  log.lines.push(...(await linesById(tx, ids)));
  await tx.cardLine.deleteMany({ where: { id: { in: ids } } });
  await removeHistoryOf(tx, "statement", ids);
}

export async function removeExpenses(unit: UnitOfWork, expenses: ExpenseRow[]): Promise<void> {
  const { tx } = unit;
  const seqs = { in: expenses.map(({ seq }) => seq) };
  const ofThese = { where: { receiptSeq: seqs }, select: { runSeq: true } };
  const runSeqs = [...(await tx.payLine.findMany(ofThese)), ...(await tx.booking.findMany(ofThese))].map(
    ({ runSeq }) => runSeq,
  );
  for (const { id } of await tx.payRun.findMany({
    where: { seq: { in: [...new Set(runSeqs)] } },
    select: { id: true },
  }))
    await beginPurgeOf(tx, id);
  await tx.payLine.updateMany({ where: { liveSeq: seqs }, data: { liveSeq: null } });
  await tx.booking.updateMany({ where: { liveSeq: seqs }, data: { liveSeq: null } });
  await queueRemoval(tx, await tx.expenseFile.findMany({ where: { receiptSeq: seqs } }));
  await deleteExpenses(unit, expenses);
  await removeHistoryOf(
    tx,
    "receipt",
    expenses.map(({ id }) => id),
  );
}

/**
 * Removes the history that deleted or joined drafts leave behind. `isDue` receives an owner that a draft has had and
 * the time it was deleted or joined.
 */
export async function removeFormerDrafts(isDue: (employeeId: string, endedAt: Date) => boolean): Promise<void> {
  const where = { subject: "receipt", action: { in: ["deleted", "joined_to_other"] } };
  const ends = await read().historyEntry.findMany({ where, select: { subjectId: true, at: true } });
  for await (const some of inSlices(ends, EXPENSES_AT_ONCE)) {
    const entries = await read().historyEntry.findMany({
      where: { subjectId: { in: some.map(({ subjectId }) => subjectId) } },
    });
    const due = some.filter(({ subjectId, at }) =>
      entries.some(
        (entry) => entry.subjectId === subjectId && isDue(String(changesOf(entry).employee_id?.to ?? ""), at),
      ),
    );
    if (due.length > 0)
      await writeThenPause((tx) =>
        removeHistoryOf(
          tx,
          "receipt",
          due.map(({ subjectId }) => subjectId),
        ),
      );
  }
}

/** Removes raw mail that no remaining expense came from. The digest is kept, so that the mail is not imported again. */
export async function removeUnusedMail(where: { personKey?: string; receivedAt?: { lt: Date } }): Promise<void> {
  const mails = await read().receivedMail.findMany({
    where: { personKey: { not: null }, ...where, checksum: { not: "" } },
  });
  if (mails.length === 0) return;
  const files = await read().expenseFile.findMany({
    where: { mailDigest: { not: null } },
    select: { mailDigest: true },
  });
  const used = new Set(files.map(({ mailDigest }) => mailDigest));
  for await (const some of inSlices(
    mails.filter(({ digest }) => !used.has(digest)),
    EXPENSES_AT_ONCE,
  ))
    await writeThenPause(async (tx) => {
      await queueRemoval(
        tx,
        some.flatMap(({ storedPath, checksum }) => (storedPath ? { storedPath, checksum } : [])),
      );
      const data = { sender: "", subject: "", storedPath: null, fileSize: 0, checksum: "" };
      await tx.receivedMail.updateMany({ where: { digest: { in: some.map(({ digest }) => digest) } }, data });
    });
}

/** A file is deleted only after its row, so a crash never leaves a row without its file. */
export async function finishRemovals(): Promise<void> {
  await finishPurgeOfRuns();
  for (;;) {
    const files = await read().fileRemoval.findMany({ take: SLICE });
    if (files.length === 0) return;
    for (const { storedPath, checksum } of files) {
      // In a large demo, several rows share one file.
      const isUsed =
        (await read().expenseFile.findFirst({ where: { checksum, storedPath }, select: { seq: true } })) ??
        (storedPath.startsWith("mail/") && (await read().receivedMail.findFirst({ where: { storedPath } })));
      if (!isUsed) await Promise.all([store.get().remove(storedPath), forgetPreviews(checksum)]);
    }
    await write((tx) =>
      tx.fileRemoval.deleteMany({ where: { storedPath: { in: files.map(({ storedPath }) => storedPath) } } }),
    );
  }
}
