import { publicAllowance } from "@/domain/allowances/allowance";
import { isTakenBack } from "@/domain/approvals/status";
import { READ_FIELDS, publicClaim } from "@/domain/expenses/claim";
import type { Expense, ExpenseFile, Flag, FlagKind } from "@/domain/expenses/expense";
import { flagMessage } from "@/domain/objections/messages";
import { isOpen } from "@/domain/objections/objection";
import type { Actor } from "@/domain/people/actor";
import { seesPayment, seesMail, seesFlag, seesCardLines } from "@/domain/people/permissions";
import { claimOf } from "@/infra/db/claim-columns";
import type { ExpenseRow, Frozen } from "@/infra/db/expense-rows";
import type { FileRow } from "@/infra/db/file-queries";
import { presentReading } from "./present-reading";

const presentFlags = (actor: Actor, row: ExpenseRow): Flag[] =>
  row.flags
    .filter((flag) => isOpen(flag) && seesFlag(actor, flag))
    .map(({ id, kind, detail, other }) => ({
      id: String(id),
      kind: kind as FlagKind,
      message: flagMessage(detail, seesCardLines(actor, row)),
      ...(other && isTakenBack(other) && { taken_back: true }),
      ...(other && { receipt_id: other.id }),
    }));

export const presentFile = (file: FileRow): ExpenseFile => ({
  id: file.id,
  original_filename: file.originalFilename,
  content_type: file.contentType,
  file_size: file.fileSize,
  checksum_sha256: file.checksum,
});

const presentFrozen = (frozen: Frozen | null) =>
  frozen && { amount_cents: frozen.amount, currency: frozen.currency, rate: frozen.rate, rate_date: frozen.rateDate };

function presentWaiting({ status, approval, submittedAt, createdAt }: ExpenseRow): Expense["waiting_for"] {
  if (status !== "pending_review") return null;
  const since = (approval?.since ?? submittedAt ?? createdAt).toISOString();
  const id = approval?.waitingId ?? null;
  const name = approval?.waitingName ?? null;
  return { step: id ? "manager" : "finance", employee_id: id, name, since };
}

export function presentExpense(actor: Actor, row: ExpenseRow): Expense {
  const { payRunId, payLine, booking } = seesPayment(actor, row)
    ? row
    : { payRunId: null, payLine: null, booking: null };
  const mail = row.files.find((file) => file.mail)?.mail;
  const [first] = row.files;
  const claim = claimOf(row);
  return {
    id: row.id,
    employee_id: row.owner.employeeId,
    employee_name: row.owner.name,
    ...publicClaim(claim),
    ...publicAllowance(claim.allowance),
    files: row.files.map(presentFile),
    mail: mail && seesMail(actor, row, mail) ? { from: mail.sender, subject: mail.subject } : null,
    original_filename: first?.originalFilename ?? "",
    stored_path: first?.storedPath ?? "",
    content_type: first?.contentType ?? "",
    file_size: first?.fileSize ?? 0,
    checksum_sha256: first?.checksum ?? "",
    status: row.status,
    waiting_for: presentWaiting(row),
    auto_approved: Boolean(row.approval?.autoMonth),
    entered_by: row.approval?.assistantKey ?? null,
    notes: row.notes,
    version: row.version,
    created_at: row.createdAt.toISOString(),
    submitted_at: row.submittedAt?.toISOString() ?? null,
    flags: presentFlags(actor, row),
    reading: presentReading(row),
    read_fields: READ_FIELDS.filter((name) => row.readFields.split(" ").includes(name)),
    // A run that is being built or released locks its expenses, but is not shown.
    pay_run_id: (booking ?? payLine) ? payRunId : null,
    paid_at: (booking ?? payLine)?.paidAt?.toISOString() ?? null,
    payout: presentFrozen(payLine),
    booking: presentFrozen(booking),
  };
}
