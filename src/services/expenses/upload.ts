import { isDeepStrictEqual } from "node:util";
import type { FieldErrors } from "@/domain/errors/errors";
import { blankClaim } from "@/domain/expenses/claim";
import type { Expense } from "@/domain/expenses/expense";
import { FIELD_KEYS, type FieldKey } from "@/domain/expenses/fields";
import { applyTyped } from "@/domain/expenses/typed-claim";
import { personKey, type Actor } from "@/domain/people/actor";
import { editDistance } from "@/domain/text/text";
import { read } from "@/infra/db/client";
import { sha256 } from "@/infra/tokens";
import { companyOf } from "../company/company";
import { withSettledExpense } from "../settle/settle";
import type { AcceptedFile } from "../storage/incoming";
import { storeFile } from "../storage/keep";
import { findByIdempotencyKey, insertExpense, type NewExpense, type Retry } from "./insert";
import { presentExpense } from "./present";
import { parseOwnerAndDraft } from "./sender";

export interface Upload {
  file: AcceptedFile;
  fields: Record<string, string>;
  idempotencyKey?: string;
}

/** Only the first release's fields are checked for typos: a script's `tip` or `tag` does not mean `trip` or `tax`. */
const TYPO_CHECKED_FIELDS = [
  "merchant",
  "amount",
  "currency",
  "expense_date",
  "category",
  "description",
  "employee_id",
  "draft",
];

/** Unknown fields are ignored, but "curency=EUR" must not silently become a claim in dollars. */
function misspellings(names: string[]): FieldErrors {
  const errors: FieldErrors = {};
  for (const name of names.filter((sent) => !TYPO_CHECKED_FIELDS.includes(sent))) {
    const meant = TYPO_CHECKED_FIELDS.find((known) => editDistance(known, name.toLowerCase()) <= 1);
    if (meant) errors[name] = `There is no such field. Did you mean ${meant}?`;
  }
  return errors;
}

function parseUploadFields(actor: Actor, fields: Upload["fields"], homeCurrency: string): NewExpense {
  const { given, errors, ...sender } = parseOwnerAndDraft(actor, fields);
  const otherErrors = { ...misspellings(Object.keys(given)), ...errors };
  const rules = { homeCurrency, mayHaveGaps: sender.isDraft, hasFile: true, otherErrors };
  return { ...sender, claim: applyTyped(blankClaim(homeCurrency), given, rules) };
}

const HASHED_SINCE_FORMAT_2: FieldKey[] = ["isRefund", "tax", "charged", "project", "trip", "paidBy", "lines"];
const HASHED_BY_POSITION: FieldKey[] = [
  "merchant",
  "amount",
  "currency",
  "expenseDate",
  "category",
  "description",
  ...HASHED_SINCE_FORMAT_2,
];

/**
 * The request hash is stored, and a retry of an upload made on an earlier release must still match. So newer fields are
 * hashed only when set. A currency that was not sent is left out, so that a retry still matches after the company
 * changes its home currency.
 */
function requestHashesOf({ file, fields }: Upload, { employeeId, isDraft, claim }: NewExpense): Retry["hashes"] {
  const amount = fields.currency?.trim() ? [Math.abs(claim.amount ?? 0), claim.currency] : fields.amount?.trim();
  const { merchant, expenseDate, category, description } = claim;
  const released = [
    file.checksum,
    personKey(employeeId),
    isDraft,
    merchant,
    amount,
    expenseDate,
    category,
    description,
  ];
  const added = HASHED_SINCE_FORMAT_2.map((key) => claim[key]);
  const blank = blankClaim(claim.currency);
  const later = FIELD_KEYS.filter(
    (key) => !HASHED_BY_POSITION.includes(key) && !isDeepStrictEqual(claim[key], blank[key]),
  );
  const named = later.toSorted().map((key) => [key, claim[key]]);
  return [sha256(JSON.stringify([...released, ...added, ...named])), sha256(JSON.stringify(released))];
}

/** The file is durable before the row commits, and the row commits before this returns. */
export async function uploadExpense(actor: Actor, upload: Upload): Promise<{ expense: Expense; isRepeat: boolean }> {
  const newExpense = parseUploadFields(actor, upload.fields, (await companyOf(read())).home_currency);
  const { idempotencyKey: key } = upload;
  const retry: Retry | undefined = key ? { key, hashes: requestHashesOf(upload, newExpense) } : undefined;
  const { row, isRepeat } = await storeFile(upload.file, async (tx, file) => {
    const earlier = await findByIdempotencyKey(tx, actor, retry);
    const row =
      earlier ?? (await withSettledExpense(tx, (unit) => insertExpense(unit, actor, newExpense, retry, file)));
    return { row, isRepeat: Boolean(earlier) };
  });
  return { expense: presentExpense(actor, row), isRepeat };
}

/** Validates the shared fields once, before a batch starts on its files. */
export async function checkUploadFields(actor: Actor, fields: Upload["fields"]): Promise<void> {
  parseUploadFields(actor, fields, (await companyOf(read())).home_currency);
}
