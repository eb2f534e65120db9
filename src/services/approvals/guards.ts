// The checks that an approval by finance must pass.
import type { Move } from "@/domain/approvals/status";
import { hasConflictOfInterest, withoutLastDecision } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { conflict, forbidden } from "@/domain/errors/errors";
import type { StatusChange } from "@/domain/expenses/expense";
import type { Actor } from "@/domain/people/actor";
import { approvalTrail } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { hasSameFileAs } from "@/infra/db/twin-queries";
import { nextManager, withStepsDue } from "../routing/route";
import { contributorsOf } from "./second-person";

/** Returns whether this approval overrides the duplicate-file check. Throws if an override is needed but missing. */
export async function overridesDuplicate(tx: Db, row: ExpenseRow, change: StatusChange): Promise<boolean> {
  if (!(await hasSameFileAs(tx, row, "approved"))) return false;
  if (change.override && change.notes) return true;
  throw conflict(
    "duplicate",
    "An expense with the same file is already approved. Approving this one too needs an override and a note.",
  );
}

/**
 * Throws if a second person is required and the approver, or whoever made their API key, contributed to the expense.
 * Returns the key's maker if they contributed, so that the history can name them.
 */
export async function checkSecondPerson(
  tx: Db,
  actor: Actor,
  row: ExpenseRow,
  action: Move,
  company: Company,
): Promise<string | null> {
  const isRequired = action === "approved" && company.require_second_person;
  if (!isRequired && !(actor.makerKeys && (action === "approved" || action === "rejected"))) return null;
  const makers = contributorsOf(row, company.home_currency, (await approvalTrail(tx, [row.id])).get(row.id));
  const involvedMaker = [...makers].find((key) => actor.makerKeys?.includes(key)) ?? null;
  if (isRequired && (involvedMaker || makers.has(actor.key)))
    throw forbidden(
      `${involvedMaker ? "Whoever made this key" : "You"} made this expense or raised its amount, so a second person has to approve it.`,
      "second_person",
    );
  return involvedMaker;
}

/** Returns the label of the manager whom this approval skips, if any. Skipping one needs an override and a note. */
export async function overriddenManager(
  tx: Db,
  actor: Actor,
  row: ExpenseRow,
  change: StatusChange,
  company: Company,
): Promise<string | null> {
  const { approval } = row;
  if (!approval || !company.manager_approval) return null;
  const standing = approval.isRejected ? withoutLastDecision(approval) : approval;
  const manager = await nextManager(tx, row.ownerKey, await withStepsDue(tx, row, standing, company));
  if (!manager) return null;
  if (hasConflictOfInterest(actor, row))
    throw forbidden(
      `Self-approval holds for finance's step alone, and ${manager.label} has not approved this.`,
      "self_approval",
    );
  if (change.override && change.notes) return manager.label;
  throw conflict(
    "awaiting_manager",
    `${manager.label} has not approved this. Approving ahead of them needs an override and a note.`,
  );
}
