import { createHash } from "node:crypto";
import { monthOf } from "@/domain/dates/calendar";
import { raisesVersion } from "@/domain/history/events";
import { SNAPSHOT_DEFAULTS, claimSnapshot } from "@/domain/history/snapshot";
import { read, write, type Db } from "@/infra/db/client";
import type { HistoryEntry, Receipt } from "@/infra/db/generated/client";
import { nullIfMissing, store } from "@/infra/files/store";
import { SLICE, slicesOf } from "@/infra/slices";
import { differences, disagreement, type Finding } from "./finding";

const FILES_AT_ONCE = 8;

function faultsOf(row: Receipt, employeeId: string | undefined, entries: HistoryEntry[], liveRuns: string[]): string[] {
  const [first] = entries;
  const recorded = {
    employee_id: employeeId ?? null,
    ...claimSnapshot({ ...row, amount: Number(row.amount) }),
    status: row.status,
    notes: row.notes,
    original_filename: row.originalFilename,
    content_type: row.contentType,
    checksum_sha256: row.checksum,
  };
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

async function checkRows(db: Db, rows: Receipt[]): Promise<Finding[]> {
  const entries = await db.historyEntry.findMany({ where: { subjectId: { in: rows.map(({ id }) => id) } } });
  const owners = await db.person.findMany({
    where: { key: { in: rows.map(({ ownerKey }) => ownerKey) } },
    select: { key: true, employeeId: true },
  });
  const lines = await db.payLine.findMany({
    where: { receiptSeq: { in: rows.map(({ seq }) => seq) } },
    include: { run: { select: { id: true, status: true } } },
  });
  return rows.flatMap((row) => {
    const own = entries
      .filter(({ subject, subjectId }) => subjectId === row.id && subject === "receipt")
      .sort((a, b) => a.seq - b.seq);
    if (own.length === 0) return [{ id: row.id, problem: "it has no history" }];
    const live = lines.filter(({ receiptSeq, run }) => receiptSeq === row.seq && run.status !== "cancelled");
    const runs = live.map(({ liveSeq, run }) => (liveSeq === row.seq ? run.id : "unlinked"));
    return disagreement(row.id, faultsOf(row, owners.find(({ key }) => key === row.ownerKey)?.employeeId, own, runs));
  });
}

/** The size and checksum of a stored file, or null if it is missing. */
async function measure(path: string): Promise<string | null> {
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

async function checkFiles(rows: Receipt[]): Promise<Finding[]> {
  const paths = [...new Set(rows.map(({ storedPath }) => storedPath))];
  const measures = new Map<string, string | null>();
  while (paths.length > 0)
    await Promise.all(paths.splice(0, FILES_AT_ONCE).map(async (path) => measures.set(path, await measure(path))));
  return rows
    .filter(({ storedPath, fileSize, checksum }) => measures.get(storedPath) !== `${fileSize} ${checksum}`)
    .map(({ id, storedPath }) => ({
      id,
      problem: `its file ${storedPath} ${measures.get(storedPath) ? "has changed" : "is missing"}`,
    }));
}

/** Every expense against its file and its history. */
export async function* checkExpenses(): AsyncIterable<Finding> {
  for await (const rows of slicesOf<Receipt>((last) =>
    read().receipt.findMany({ where: { seq: { gt: last?.seq } }, orderBy: { seq: "asc" }, take: SLICE }),
  )) {
    const ofFiles = await checkFiles(rows);
    const suspects = [...ofFiles, ...(await checkRows(read(), rows))].map(({ id }) => id);
    if (suspects.length === 0) continue;
    // People work meanwhile, so what looks wrong is looked at again with all writes held back.
    yield* await write(async (tx) => {
      const still = await tx.receipt.findMany({ where: { id: { in: suspects } } });
      return [
        ...ofFiles.filter((finding) => still.some(({ id }) => id === finding.id)),
        ...(await checkRows(tx, still)),
      ];
    });
  }
}
