// The only writer of an expense. It stores the row, its version and its history entry, and logs what changed for `settle/`.
import { isDeepStrictEqual } from "node:util";
import type { Status } from "@/domain/approvals/status";
import type { CompanyEvent } from "@/domain/events/events";
import { blankClaim, type Claim } from "@/domain/expenses/claim";
import { CLAIM_KEYS, type ClaimField } from "@/domain/expenses/fields";
import { raisesVersion, type ActionOn, type HistoryEvent } from "@/domain/history/events";
import { changesBetween, type Changes } from "@/domain/history/history";
import { expenseSnapshot, SNAPSHOT_DEFAULTS } from "@/domain/history/snapshot";
import type { Actor } from "@/domain/people/actor";
import { saveApproval, type Approval } from "@/infra/db/approval-queries";
import { cardLines } from "@/infra/db/card-queries";
import { claimOf, claimColumns } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { FileRow, NewFile } from "@/infra/db/file-queries";
import { flagsNaming } from "@/infra/db/flag-queries";
import type { Prisma } from "@/infra/db/generated/client";
import { insertNumbered, sql, updateRows, insertRows } from "@/infra/db/sql";
import { enqueue } from "@/infra/queue/queue";
import { record } from "../history/record";
import type { Fact } from "./facts";
import type { UnitOfWork } from "./unit-of-work";

export type ExpenseOwner = Pick<ExpenseRow["owner"], "employeeId" | "name"> & {
  key: string;
  managerKey: string | null;
};

/** Omitted properties stay unchanged. */
export interface ExpenseChange {
  action: ActionOn<"receipt">;
  claim?: Claim;
  owner?: ExpenseOwner;
  status?: Status;
  notes?: string | null;
  typedFields?: ClaimField[];
  readFields?: ClaimField[];
  /** All its files in order. A file of another draft is moved here, and an omitted one is removed. */
  files?: (FileRow | NewFile)[];
  /** Who has decided it. Whose turn it is follows from that. */
  approval?: Approval;
  /** What the history entry says beyond the fields that changed. */
  details?: Changes;
  /** Only for a new expense. */
  at?: Date;
}

/** These are recorded only if a value changed. */
const OPTIONAL_ENTRIES: ExpenseChange["action"][] = ["edited", "read"];

const snapshotOf = (row: ExpenseRow) => expenseSnapshot(row.owner.employeeId, claimOf(row), row);

function withFiles(before: FileRow[], files: (FileRow | NewFile)[]): FileRow[] {
  let position = before.at(-1)?.position ?? -1;
  return files.map(
    (file) => before.find(({ id }) => id === file.id) ?? { reading: null, mail: null, ...file, position: ++position },
  );
}

function withChange(row: ExpenseRow, change: ExpenseChange): ExpenseRow {
  const { claim, owner, files, approval, status = row.status, notes = row.notes } = change;
  const after: ExpenseRow = {
    ...row,
    status,
    notes,
    submittedAt: row.submittedAt ?? (status === "draft" ? null : (change.at ?? new Date())),
    typedFields: change.typedFields?.join(" ") ?? row.typedFields,
    readFields: change.readFields?.join(" ") ?? row.readFields,
  };
  if (claim) Object.assign(after, claimColumns(claim), { lines: claim.lines });
  if (owner) Object.assign(after, { owner, ownerKey: owner.key, managerKey: owner.managerKey });
  if (files) after.files = withFiles(row.files, files);
  if (approval) after.approval = { waitingId: null, waitingName: null, ...approval };
  return after;
}

const BLANK_COLUMNS = claimColumns(blankClaim(""));

/** The columns that a change can set. */
const COLUMNS = [
  ...(Object.keys(BLANK_COLUMNS) as (keyof typeof BLANK_COLUMNS)[]),
  ...(["ownerKey", "status", "notes", "submittedAt", "typedFields", "readFields", "version"] as const),
];

const FIRST_COLUMNS = [...COLUMNS, "id", "uploaderKey", "idempotencyKey", "requestHash", "createdAt"] as const;

function pick<Name extends keyof ExpenseRow>(row: ExpenseRow, names: readonly Name[]) {
  const picked = {} as Pick<ExpenseRow, Name>;
  for (const name of names) picked[name] = row[name];
  return picked;
}

/** Only the columns that differ are set, since SQLite rewrites the index entries of every column that is named. */
async function updateRow(tx: Db, before: ExpenseRow, after: ExpenseRow): Promise<void> {
  const changed = COLUMNS.filter((name) => before[name] !== after[name]);
  if (changed.length === 0) return;
  // A lost update, or a change to an expense that a run has locked, must be an error.
  const isUnchanged = sql`"seq" = ${before.seq} AND "version" = ${before.version} AND COALESCE("payRunId", '') = ''`;
  if ((await updateRows(tx, "Receipt", pick(after, changed), isUnchanged)) !== 1)
    throw new Error(`Expense ${before.id} has changed since it was read, or is in a pay run.`);
}

async function saveLines(tx: Db, before: ExpenseRow, { seq: receiptSeq, lines }: ExpenseRow): Promise<void> {
  if (isDeepStrictEqual(before.lines, lines)) return;
  if (before.isSplit) await tx.expenseLine.deleteMany({ where: { receiptSeq } });
  await insertRows(
    tx,
    "ExpenseLine",
    lines.map((line, position) => ({ ...line, receiptSeq, position })),
  );
}

/** A new file gets the job that reads it. */
async function saveFiles(tx: Db, before: ExpenseRow, after: ExpenseRow, given: (FileRow | NewFile)[]): Promise<void> {
  for (const { id } of before.files.filter((file) => !after.files.includes(file)))
    await tx.expenseFile.delete({ where: { id } });
  for (const [index, file] of given.entries()) {
    if (before.files.some(({ id }) => id === file.id)) continue;
    const place = { receiptSeq: after.seq, position: after.files[index]?.position ?? 0 };
    if ("position" in file) await tx.expenseFile.update({ where: { id: file.id }, data: place });
    else {
      await insertRows(tx, "ExpenseFile", [{ ...file, ...place }]);
      await enqueue(tx, {
        kind: "read",
        subject: file.id,
        priority: after.status === "draft" ? "awaited" : "whenever",
      });
    }
  }
}

function factsChanged(before: ExpenseRow, after: ExpenseRow, change: ExpenseChange): Fact[] {
  const was = claimOf(before);
  const is = claimOf(after);
  const facts: Fact[] = CLAIM_KEYS.filter((key) => !isDeepStrictEqual(was[key], is[key]));
  if (before.ownerKey !== after.ownerKey) facts.push("owner");
  if (before.status !== after.status) facts.push("status");
  if (change.files) facts.push("files");
  if (change.approval) facts.push("decisions");
  return facts;
}

function eventOf({ id, status }: ExpenseRow, actor: Actor, { action }: ExpenseChange): CompanyEvent | undefined {
  if (action === "submitted" || (action === "uploaded" && status !== "draft")) return { type: "expense.submitted", id };
  if (action === "approved") return { type: "expense.approved", id };
  return action === "rejected" ? { type: "expense.rejected", id, by: actor.name } : undefined;
}

/** Returns the written row, before the steps in `settle/` have run. A new expense starts from `unsavedExpense`. */
export async function changeExpense(
  unit: UnitOfWork,
  actor: Actor,
  before: ExpenseRow,
  change: ExpenseChange,
): Promise<ExpenseRow> {
  const { tx } = unit;
  const { action, at } = change;
  const isNew = action === "uploaded";
  const after = withChange(before, change);
  const changes = changesBetween(isNew ? SNAPSHOT_DEFAULTS : snapshotOf(before), snapshotOf(after));
  Object.assign(changes, change.details);
  const isRecorded = Object.keys(changes).length > 0 || !OPTIONAL_ENTRIES.includes(action);
  if (isRecorded && raisesVersion(action)) after.version++;

  if (isNew) after.seq = await insertNumbered(tx, "Receipt", pick(after, FIRST_COLUMNS));
  else await updateRow(tx, before, after);
  await saveLines(tx, before, after);
  if (change.files) await saveFiles(tx, before, after, change.files);
  if (change.approval) await saveApproval(tx, after.seq, change.approval);
  if (isRecorded)
    await record(tx, actor, { subject: "receipt", subjectId: after.id, action, changes, at } as HistoryEvent);

  const facts: Fact[] = isNew ? [...CLAIM_KEYS, "owner", "status", "files"] : factsChanged(before, after, change);
  unit.remember(after);
  unit.log.expenses.push({ seq: after.seq, facts, actor, actions: [action], before: isNew ? null : before });
  unit.events.push(...[eventOf(after, actor, change) ?? []].flat());
  return after;
}

const UNSAVED = {
  ...BLANK_COLUMNS,
  ...{ seq: 0, version: 0, status: "draft" as const, notes: null, submittedAt: null, typedFields: "", readFields: "" },
  ...{
    approval: null,
    files: [],
    lines: [],
    flags: [],
    payRunId: null,
    returnedFrom: null,
    payLine: null,
    booking: null,
  },
};

/** An empty expense that is not stored yet. */
export const unsavedExpense = (
  start: Pick<ExpenseRow, "id" | "uploaderKey" | "idempotencyKey" | "requestHash" | "createdAt">,
  owner: ExpenseOwner,
): ExpenseRow => ({ owner, ownerKey: owner.key, managerKey: owner.managerKey, ...start, ...UNSAVED });

/** The caller writes the history entries, which differ for a deletion, a join and a purge. */
export async function deleteExpenses(unit: UnitOfWork, rows: ExpenseRow[]): Promise<void> {
  if (rows.length === 0) return;
  const seqs = rows.map(({ seq }) => seq);
  // The deletion cascades to these flags and frees these lines, so they are read first.
  const flags = await flagsNaming(unit.tx, seqs);
  unit.touch([...new Set(flags.map(({ receiptSeq }) => receiptSeq))], "twins");
  unit.log.lines.push(...(await cardLines(unit.tx, seqs)));
  unit.log.removed.push(...rows);
  await unit.tx.receipt.deleteMany({ where: { seq: { in: seqs } } });
  unit.forget();
}

/** A reading is not a person's change, so it has no history entry and keeps the version. */
export async function saveReading(
  unit: UnitOfWork,
  file: { seq: number; receiptSeq: number },
  columns: Omit<Prisma.ReadingCreateManyInput, "fileSeq">,
): Promise<void> {
  const fileSeq = file.seq;
  await unit.tx.reading.upsert({ where: { fileSeq }, create: { fileSeq, ...columns }, update: columns });
  unit.forget([file.receiptSeq]);
  unit.touch([file.receiptSeq], "readings");
}
