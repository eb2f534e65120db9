import { createHash } from "node:crypto";
import { monthOf } from "@/domain/dates/calendar";
import { raisesVersion } from "@/domain/history/events";
import { SNAPSHOT_DEFAULTS, expenseSnapshot } from "@/domain/history/snapshot";
import { claimOf } from "@/infra/db/claim-columns";
import { read, write, type Db } from "@/infra/db/client";
import { expensesBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import type { HistoryEntry } from "@/infra/db/generated/client";
import { nullIfMissing, store } from "@/infra/files/store";
import { SLICE, slicesOf } from "@/infra/slices";
import { STAGES } from "../pay-runs/stages";
import { differences, disagreement, type Finding } from "./finding";

const FILES_AT_ONCE = 8;

function mismatchedFields(row: ExpenseRow, entries: HistoryEntry[], liveRuns: string[]): string[] {
  const [first] = entries;
  const recorded = expenseSnapshot(row.owner.employeeId, claimOf(row), row);
  const derived = {
    version: row.version === entries.filter(({ action }) => raisesVersion(action)).length,
    created_at: row.createdAt.getTime() === first?.at.getTime(),
    uploader: row.uploaderKey.toLowerCase() === first?.actor.toLowerCase().normalize("NFC"),
    month: row.expenseMonth === monthOf(row.expenseDate),
    pay_run_id: liveRuns.join() === (row.payRunId ?? ""),
  };
  return [
    ...differences(recorded, entries, SNAPSHOT_DEFAULTS),
    ...Object.keys(derived).filter((name) => !derived[name as keyof typeof derived]),
  ];
}

async function checkRows(db: Db, rows: ExpenseRow[]): Promise<Finding[]> {
  const entries = await db.historyEntry.findMany({ where: { subjectId: { in: rows.map(({ id }) => id) } } });
  const ofRows = {
    where: { receiptSeq: { in: rows.map(({ seq }) => seq) } },
    include: { run: { select: { id: true, status: true } } },
  };
  const lines = await db.payLine.findMany(ofRows);
  const bookings = await db.booking.findMany(ofRows);
  const returns = await db.payee.findMany({
    where: {
      runSeq: {
        in: [
          ...new Set(
            lines.filter(({ liveSeq, run }) => liveSeq === null && run.status === "paid").map(({ runSeq }) => runSeq),
          ),
        ],
      },
      returnedAt: { not: null },
    },
  });
  const returned = lines.filter((line) =>
    returns.some(
      ({ runSeq, number }) => runSeq === line.runSeq && number === line.payeeNumber && line.liveSeq === null,
    ),
  );
  // A run that is being built or released locks expenses briefly, but is not a live run.
  const staged = await db.payRun.findMany({
    where: { status: "cancelled", stage: { in: STAGES } },
    select: { id: true },
  });
  const standing = lines.filter((line) => !returned.includes(line));
  return rows.flatMap((row) => {
    const own = entries
      .filter(({ subject, subjectId }) => subjectId === row.id && subject === "receipt")
      .sort((a, b) => a.seq - b.seq);
    if (own.length === 0) return [{ id: row.id, problem: "it has no history" }];
    const liveRuns = (parts: Pick<(typeof lines)[number], "receiptSeq" | "liveSeq" | "run">[]) =>
      parts
        .filter(({ receiptSeq, run }) => receiptSeq === row.seq && run.status !== "cancelled")
        .map(({ liveSeq, run }) => (liveSeq === row.seq ? run.id : "unlinked"));
    const paying = liveRuns(standing);
    const booking = liveRuns(bookings);
    // A booked expense points at the run that books it, and one other run may settle its personal part.
    const isSettledOnce = paying.length <= 1 && !paying.includes("unlinked");
    const runs = booking.length > 0 && isSettledOnce ? booking : [...booking, ...paying];
    const [firstReturn = null] = returned
      .filter(({ receiptSeq }) => receiptSeq === row.seq)
      .map(({ runSeq }) => runSeq)
      .sort((a, b) => a - b);
    return disagreement(row.id, [
      ...mismatchedFields(row, own, staged.some(({ id }) => id === row.payRunId) ? [row.payRunId ?? ""] : runs),
      ...(row.returnedFrom === firstReturn ? [] : ["returned"]),
    ]);
  });
}

/** Returns the size and checksum of a stored file, or null if it is missing. */
export async function sizeAndChecksum(path: string): Promise<string | null> {
  const chunks = await store.get().open(path).catch(nullIfMissing);
  if (!chunks) return null;
  const hash = createHash("sha256");
  let size = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    size += chunk.length;
  }
  return `${size} ${hash.digest("hex")}`;
}

async function checkFiles(rows: ExpenseRow[]): Promise<(Finding & { fileId: string })[]> {
  const files = rows.flatMap(({ id, files }) => files.map((file) => ({ ...file, expenseId: id })));
  const paths = [...new Set(files.map(({ storedPath }) => storedPath))];
  const measures = new Map<string, string | null>();
  while (paths.length > 0)
    await Promise.all(
      paths.splice(0, FILES_AT_ONCE).map(async (path) => measures.set(path, await sizeAndChecksum(path))),
    );
  return files
    .filter(({ storedPath, fileSize, checksum }) => measures.get(storedPath) !== `${fileSize} ${checksum}`)
    .map(({ id, expenseId, storedPath }) => ({
      id: expenseId,
      fileId: id,
      problem: `its file ${storedPath} ${measures.get(storedPath) ? "has changed" : "is missing"}`,
    }));
}

/** Checks every expense against its files and its history. */
export async function* checkExpenses(): AsyncIterable<Finding> {
  const select = { seq: true, id: true };
  for await (const slice of slicesOf<{ seq: number; id: string }>((last) =>
    read().receipt.findMany({ where: { seq: { gt: last?.seq } }, select, orderBy: { seq: "asc" }, take: SLICE }),
  )) {
    const rows = await expensesBySeq(
      read(),
      slice.map(({ seq }) => seq),
    );
    const ofFiles = await checkFiles(rows);
    const named = new Set([...ofFiles, ...(await checkRows(read(), rows))].map(({ id }) => id));
    const loaded = new Set(rows.map(({ seq }) => seq));
    const suspects = slice.filter(({ seq, id }) => named.has(id) || !loaded.has(seq)).map(({ seq }) => seq);
    if (suspects.length === 0) continue;
    // A concurrent edit can look like damage, so suspects are checked again under the write lock.
    yield* await write(async (tx) => {
      const reloaded = await expensesBySeq(tx, suspects);
      const fileIds = new Set(reloaded.flatMap(({ files }) => files.map(({ id }) => id)));
      // Expenses are loaded with a join on their owner, so one whose owner is missing does not load.
      const unloaded = suspects.filter((seq) => !reloaded.some((row) => row.seq === seq));
      const ownerless = await tx.receipt.findMany({ where: { seq: { in: unloaded } }, select });
      return [
        ...ofFiles.filter(({ fileId }) => fileIds.has(fileId)),
        ...(await checkRows(tx, reloaded)),
        ...ownerless.flatMap(({ id }) => disagreement(id, ["employee_id"])),
      ];
    });
  }
}
