import { personKey, type Actor } from "@/domain/people/actor";
import { canSee, can } from "@/domain/people/permissions";
import { CLAIM_FIELDS, applyTyped, blankClaim, isBlank, type Claim } from "@/domain/expenses/claim";
import { forbidden, invalid, notFound, type FieldErrors } from "@/domain/errors/errors";
import { fieldErrorsOf } from "@/domain/text/fields";
import { FILE_TYPES } from "@/domain/files/file-types";
import { changesBetween } from "@/domain/history/history";
import { uploadOptions, type Expense } from "@/domain/expenses/expense";
import { editDistance } from "@/domain/text/text";
import { SNAPSHOT_DEFAULTS, claimSnapshot } from "@/domain/history/snapshot";
import { read, write, type Db } from "@/infra/db/client";
import { flagsOf, seqOf, expenseByKey, type ExpenseRow } from "@/infra/db/expense-rows";
import { insertRows } from "@/infra/db/sql";
import { store } from "@/infra/files/store";
import { metrics } from "@/infra/metrics";
import { enqueue } from "@/infra/queue/queue";
import { newId, sha256 } from "@/infra/tokens";
import { companyOf } from "../company/settings";
import { flagNewExpense } from "../flags/refresh";
import { record } from "../history/record";
import { ensurePerson } from "../people/add";
import type { AcceptedFile } from "../files/incoming";
import { claimColumns, presentExpense, searchText } from "./rows";

export interface Upload {
  file: AcceptedFile;
  fields: Record<string, string>;
  idempotencyKey?: string;
}

interface Intent {
  employeeId: string;
  isDraft: boolean;
  claim: Claim;
}

const FORM_FIELDS = [...CLAIM_FIELDS, ...Object.keys(uploadOptions.shape)];

/** Unknown fields pass, but "curency=EUR" must not quietly become a claim in dollars. */
function misspellings(names: string[]): FieldErrors {
  const errors: FieldErrors = {};
  for (const name of names.filter((sent) => !FORM_FIELDS.includes(sent))) {
    const meant = FORM_FIELDS.find((known) => editDistance(known, name.toLowerCase()) <= 1);
    if (meant) errors[name] = `There is no such field. Did you mean ${meant}?`;
  }
  return errors;
}

function intentOf(actor: Actor, fields: Upload["fields"], homeCurrency: string): Intent {
  const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value)));
  const employeeId = given.employee_id?.trim() ?? actor.employeeId;
  if (employeeId && personKey(employeeId) !== actor.key && !can(actor, "enter:others_expenses")) {
    throw forbidden("You can upload only your own expenses.");
  }
  const options = uploadOptions.safeParse(given);
  const isDraft = uploadOptions.shape.draft.safeParse(given.draft).data ?? false;
  const claim = applyTyped(blankClaim(homeCurrency), given, !isDraft, {
    ...misspellings(Object.keys(given)),
    ...(options.error && fieldErrorsOf(options.error)),
    ...(!employeeId && { employee_id: "Say whose expense this is: the service key is not a person." }),
  });
  return { employeeId: options.data?.employee_id ?? employeeId ?? "", isDraft, claim };
}

/** Leaves out a currency that was not sent, so that a retry still matches after the company changed its own. */
function requestHashOf({ file, fields }: Upload, { employeeId, isDraft, claim }: Intent): string {
  const amount = fields.currency?.trim() ? [claim.amount, claim.currency] : fields.amount?.trim();
  const { merchant, expenseDate, category, description } = claim;
  return sha256(
    JSON.stringify([
      file.checksum,
      personKey(employeeId),
      isDraft,
      merchant,
      amount,
      expenseDate,
      category,
      description,
    ]),
  );
}

async function earlierUpload(
  tx: Db,
  actor: Actor,
  idempotencyKey: string,
  requestHash: string,
): Promise<ExpenseRow | undefined> {
  const row = await expenseByKey(tx, actor.key, idempotencyKey);
  if (row && row.requestHash !== requestHash) {
    throw invalid({ "Idempotency-Key": "This key was used for another upload." }, "idempotency_key_reused");
  }
  if (row && !canSee(actor, row)) throw notFound("expense");
  return row;
}

async function insert(
  tx: Db,
  actor: Actor,
  upload: Upload,
  intent: Intent,
  id: string,
  storedPath: string,
): Promise<ExpenseRow> {
  const { file, idempotencyKey } = upload;
  const requestHash = idempotencyKey && requestHashOf(upload, intent);
  const earlier = requestHash && (await earlierUpload(tx, actor, idempotencyKey, requestHash));
  if (earlier) return earlier;

  const owner = await ensurePerson(tx, actor, intent.employeeId);
  const now = new Date();
  const columns = {
    id,
    ownerKey: owner.key,
    uploaderKey: actor.key,
    ...claimColumns(intent.claim),
    amount: BigInt(intent.claim.amount),
    typedFields: CLAIM_FIELDS.filter((name) => upload.fields[name]?.trim()).join(" "),
    status: intent.isDraft ? "draft" : "pending_review",
    originalFilename: file.filename || `receipt.${FILE_TYPES[file.type].extension}`,
    storedPath,
    contentType: file.type,
    fileSize: file.size,
    checksum: file.checksum,
    idempotencyKey: idempotencyKey ?? null,
    requestHash: requestHash ?? null,
    createdAt: now,
    submittedAt: intent.isDraft ? null : now,
    readFields: "",
    notes: null,
    version: 1,
    payRunId: null,
  } as const;
  await insertRows(tx, "Receipt", [columns]);
  const row = { ...columns, seq: await seqOf(tx, id) };
  await insertRows(tx, "ReceiptText", [{ seq: row.seq, folded: searchText(intent.claim) }]);
  const changes = firstChanges(owner.employeeId, intent.claim, row);
  await record(tx, actor, { subject: "receipt", subjectId: id, action: "uploaded", changes, at: now });
  await enqueue(tx, { kind: "read", subject: id, priority: intent.isDraft ? "awaited" : "whenever" });
  const flags = (await flagNewExpense(tx, row)) ? await flagsOf(tx, [row.seq]) : [];
  return { ...row, owner, flags, reading: null, payLine: null };
}

type Stored = Pick<ExpenseRow, "status" | "checksum" | "originalFilename" | "contentType">;

/** An expense's first history entry holds all that it started as. */
export const firstChanges = (employeeId: string, claim: Claim, row: Stored) =>
  changesBetween(SNAPSHOT_DEFAULTS, {
    employee_id: employeeId,
    ...claimSnapshot(claim),
    status: row.status,
    original_filename: row.originalFilename,
    content_type: row.contentType,
    checksum_sha256: row.checksum,
  });

export const storedPathOf = (id: string, type: AcceptedFile["type"], uploadedAt: Date) =>
  `${uploadedAt.toISOString().slice(0, 7).replace("-", "/")}/${id}.${FILE_TYPES[type].extension}`;

/**
 * A commit that reported an error may still have happened, or still be under way, so the database is asked under its write lock.
 * If it cannot say, the file stays for the sweep.
 */
async function removeUnused(id: string, storedPath: string, isInDoubt: boolean): Promise<void> {
  let isUnused = !isInDoubt;
  // The answer holds even if the commit that it shares with other writes fails, as it does on a full disk.
  if (isInDoubt)
    await write(async (tx) => {
      isUnused = (await tx.receipt.count({ where: { id } })) === 0;
    }).catch(() => undefined);
  if (isUnused) await store.get().remove(storedPath);
}

/** The file is durable before the row commits, and the row before this returns. */
export async function uploadExpense(actor: Actor, upload: Upload): Promise<{ expense: Expense; isRepeat: boolean }> {
  const intent = intentOf(actor, upload.fields, (await companyOf(read())).home_currency);
  const id = newId();
  const storedPath = storedPathOf(id, upload.file.type, new Date());
  let row: ExpenseRow | undefined;
  let isInDoubt = false;
  try {
    await store.get().keep(upload.file.path, storedPath, upload.file.type);
    row = await write(async (tx) => {
      const inserted = await insert(tx, actor, upload, intent, id, storedPath);
      isInDoubt = inserted.id === id;
      return inserted;
    });
    if (row.id === id) {
      metrics().uploads.inc();
      metrics().uploadBytes.inc(row.fileSize);
    }
    return { expense: presentExpense(actor, row), isRepeat: row.id !== id };
  } finally {
    if (row?.id !== id) await removeUnused(id, storedPath, isInDoubt).catch(() => undefined);
  }
}

/** Throws what any upload with these fields would, before a batch starts on its files. */
export async function checkUploadFields(actor: Actor, fields: Upload["fields"]): Promise<void> {
  intentOf(actor, fields, (await companyOf(read())).home_currency);
}
