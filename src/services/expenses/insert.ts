import { invalid, notFound } from "@/domain/errors/errors";
import type { Claim, ClaimField } from "@/domain/expenses/claim";
import { searchText } from "@/domain/expenses/search";
import { changesBetween } from "@/domain/history/history";
import { SNAPSHOT_DEFAULTS, claimSnapshot, filesSnapshot, type RecordedFile } from "@/domain/history/snapshot";
import { labelOf, type Actor } from "@/domain/people/actor";
import { assists, canSee } from "@/domain/people/permissions";
import { claimColumns } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import { expenseByKey, expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import type { NewFile } from "@/infra/db/file-queries";
import { flagsOf } from "@/infra/db/flag-queries";
import { insertLines } from "@/infra/db/line-queries";
import { insertNumbered, insertRows } from "@/infra/db/sql";
import { newId } from "@/infra/tokens";
import { companyOf } from "../company/company";
import { flagNewExpense } from "../flags/refresh";
import { record } from "../history/record";
import { matchNewExpense } from "../matching/match";
import { ensurePerson } from "../people/add";
import { blankApproval, startSteps } from "../routing/route";
import { insertFile } from "../storage/keep";

export interface NewExpense {
  employeeId: string;
  isDraft: boolean;
  claim: Claim;
  typedFields: ClaimField[];
  /** Where it came from, if that was a mail. */
  mail?: { mail_from: string; mail_sha256: string };
  /** It is made for one card line, so no other is looked for. */
  hasCardLine?: boolean;
}

/** A request that its caller may send again. */
export interface Retry {
  key: string;
  /** The first is stored. A request with any of them is the same request. */
  hashes: [string, ...string[]];
}

/** The expense that the same request made before, if there is one. */
export async function earlierExpense(tx: Db, actor: Actor, retry?: Retry): Promise<ExpenseRow | undefined> {
  const row = retry && (await expenseByKey(tx, actor.key, retry.key));
  if (!row) return undefined;
  if (!retry.hashes.includes(row.requestHash ?? ""))
    throw invalid({ "Idempotency-Key": "This key was used for another upload." }, "idempotency_key_reused");
  if (!canSee(actor, row)) throw notFound("expense");
  return row;
}

/** An expense's first history entry holds all that it started as. */
export const firstChanges = (employeeId: string, claim: Claim, status: string, files: RecordedFile[]) =>
  changesBetween(SNAPSHOT_DEFAULTS, {
    employee_id: employeeId,
    ...claimSnapshot(claim),
    status,
    ...filesSnapshot(files),
  });

export async function insertExpense(
  tx: Db,
  actor: Actor,
  { employeeId, isDraft, claim, typedFields, mail, hasCardLine }: NewExpense,
  retry?: Retry,
  file?: NewFile,
): Promise<ExpenseRow> {
  const owner = await ensurePerson(tx, actor, employeeId);
  const [id, now] = [file?.id ?? newId(), new Date()];
  const columns = {
    id,
    ownerKey: owner.key,
    uploaderKey: actor.key,
    ...claimColumns(claim),
    typedFields: typedFields.join(" "),
    status: isDraft ? "draft" : "pending_review",
    idempotencyKey: retry?.key ?? null,
    requestHash: retry?.hashes[0] ?? null,
    createdAt: now,
    submittedAt: isDraft ? null : now,
    readFields: "",
    notes: null,
    version: 1,
    payRunId: null,
    returnedFrom: null,
  } as const;
  const seq = await insertNumbered(tx, "Receipt", columns);
  const files = file ? [{ ...file, position: 0, reading: null, mail: null }] : [];
  const isAssisted = assists(actor, owner.key);
  const approval = isAssisted
    ? { ...blankApproval(), assistantKey: actor.key, waitingId: null, waitingName: null }
    : null;
  const row: ExpenseRow = {
    ...columns,
    seq,
    owner,
    managerKey: owner.managerKey,
    approval,
    files,
    lines: claim.lines,
    flags: [],
    payLine: null,
    booking: null,
  };
  await insertLines(tx, seq, claim.lines);
  if (file) await insertFile(tx, file, row, 0);
  await insertRows(tx, "ReceiptText", [{ seq, folded: searchText(claim, files) }]);
  const changes = {
    ...firstChanges(owner.employeeId, claim, row.status, files),
    ...changesBetween({}, { on_behalf_of: isAssisted ? labelOf(owner) : null, ...mail }),
  };
  await record(tx, actor, { subject: "receipt", subjectId: id, action: "uploaded", changes, at: now });
  const company = await companyOf(tx);
  const flags = (await flagNewExpense(tx, row, company)) ? (await flagsOf(tx, [seq]))(seq) : [];
  const stored = await startSteps(tx, { ...row, flags }, company);
  return !hasCardLine && (await matchNewExpense(tx, stored)) ? expenseBySeq(tx, seq) : stored;
}
