import { invalid, notFound } from "@/domain/errors/errors";
import type { Claim } from "@/domain/expenses/claim";
import type { ClaimField } from "@/domain/expenses/fields";
import { changesBetween } from "@/domain/history/history";
import { labelOf, type Actor } from "@/domain/people/actor";
import { assists, canSee } from "@/domain/people/permissions";
import { blankApproval } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import { expenseByKey, type ExpenseRow } from "@/infra/db/expense-rows";
import type { NewFile } from "@/infra/db/file-queries";
import { newId } from "@/infra/tokens";
import { changeExpense, unsavedExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { ensurePerson } from "../people/add";

export interface NewExpense {
  employeeId: string;
  isDraft: boolean;
  claim: Claim;
  typedFields: ClaimField[];
  /** Set if the expense arrived by mail. */
  mail?: { mail_from: string; mail_sha256: string };
}

/** Identifies an idempotent request, which the caller may retry. */
export interface Retry {
  key: string;
  /** The first hash is stored. A stored hash that equals any of them means the same request. */
  hashes: [string, ...string[]];
}

/** Returns the expense that an earlier attempt of this request created, if any. */
export async function findByIdempotencyKey(tx: Db, actor: Actor, retry?: Retry): Promise<ExpenseRow | undefined> {
  const row = retry && (await expenseByKey(tx, actor.key, retry.key));
  if (!row) return undefined;
  if (!retry.hashes.includes(row.requestHash ?? ""))
    throw invalid({ "Idempotency-Key": "This key was used for another upload." }, "idempotency_key_reused");
  if (!canSee(actor, row)) throw notFound("expense");
  return row;
}

export async function insertExpense(
  unit: UnitOfWork,
  actor: Actor,
  { employeeId, isDraft, claim, typedFields, mail }: NewExpense,
  retry?: Retry,
  file?: NewFile,
): Promise<ExpenseRow> {
  const owner = await ensurePerson(unit.tx, actor, employeeId);
  const start = {
    id: file?.id ?? newId(),
    uploaderKey: actor.key,
    idempotencyKey: retry?.key ?? null,
    requestHash: retry?.hashes[0] ?? null,
    createdAt: new Date(),
  };
  const isAssisted = assists(actor, owner.key);
  return changeExpense(unit, actor, unsavedExpense(start, owner), {
    action: "uploaded",
    at: start.createdAt,
    claim,
    typedFields,
    status: isDraft ? "draft" : "pending_review",
    files: file ? [file] : [],
    approval: isAssisted ? { ...blankApproval(), assistantKey: actor.key } : undefined,
    details: changesBetween({}, { on_behalf_of: isAssisted ? labelOf(owner) : null, ...mail }),
  });
}
