import type { Actor } from "@/domain/people/actor";
import { gapsOf, type Claim } from "@/domain/expenses/claim";
import { conflict, forbidden, invalid, isRefusal, type ErrorBody } from "@/domain/errors/errors";
import { applyTyped, contradictionsOf } from "@/domain/expenses/typed-claim";
import { formatMoney } from "@/domain/money/money";
import type { Company } from "@/domain/company/company";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot } from "@/domain/history/snapshot";
import type { Expense, StatusChange } from "@/domain/expenses/expense";
import { isDecision, planMove, type Move } from "@/domain/approvals/status";
import { handlingsOf } from "@/infra/db/approval-queries";
import { write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { withSameFile } from "@/infra/db/flag-queries";
import { placeInYear, workOut } from "../allowances/work-out";
import { companyOf } from "../company/settings";
import { refreshDerived } from "../expenses/derived";
import { presentExpense } from "../expenses/present";
import { record } from "../history/record";
import { rejectionMail } from "../mail/templates";
import { queueMail } from "../mail/outbox";
import { claimOf, findVisible, requireOutsidePayRun, requireVersion, saveChange, saveClaim } from "../expenses/rows";
import { makersIn } from "./second-person";

/** Whether this approval overrides the guard against paying one file twice. Throws if it needs to and does not. */
async function overridesDuplicate(tx: Db, row: ExpenseRow, change: StatusChange): Promise<boolean> {
  if ((await withSameFile(tx, row, "approved")).length === 0) return false;
  if (change.override && change.notes) return true;
  throw conflict(
    "duplicate",
    "An expense with the same file is already approved. Approving this one too needs an override and a note.",
  );
}

/** Gives the maker of the caller's key if the expense is theirs or of their making, so that the history names them. */
async function checkSecondPerson(
  tx: Db,
  actor: Actor,
  row: ExpenseRow,
  action: Move,
  company: Company,
): Promise<string | null> {
  const isRequired = action === "approved" && company.require_second_person;
  if (!isRequired && !(actor.makerKeys && (action === "approved" || action === "rejected"))) return null;
  const makers = makersIn(row, company.home_currency, (await handlingsOf(tx, [row.id])).get(row.id));
  const involvedMaker = [...makers].find((key) => actor.makerKeys?.includes(key)) ?? null;
  if (isRequired && (involvedMaker || makers.has(actor.key)))
    throw forbidden(
      `${involvedMaker ? "Whoever made this key" : "You"} made this expense or raised its amount, so a second person has to approve it.`,
      "second_person",
    );
  return involvedMaker;
}

/** The claim as it is after a move. An allowance is worked out again whenever it starts to count towards its owner's year. */
async function claimAfter(tx: Db, row: ExpenseRow, action: Move, company: Company): Promise<Claim> {
  const claim = claimOf(row);
  const context = { ...row, tx, company, isSending: action === "submitted" };
  const isRevived = row.status === "rejected" && !context.isSending;
  if (!claim.allowance || !(context.isSending || isRevived)) return claim;
  const worked =
    isRevived && claim.allowance.kind === "mileage"
      ? await placeInYear(claim, claim.allowance, claim.currency, context)
      : await workOut(row.kind, claim, {}, context);
  return applyTyped(
    worked,
    {},
    { homeCurrency: company.home_currency, mayHaveGaps: false, hasFile: row.files.length > 0 },
  );
}

/** Every check comes before the first write, so a refusal leaves the transaction as it was. */
async function move(tx: Db, actor: Actor, id: string, change: StatusChange): Promise<Expense> {
  const row = await findVisible(tx, actor, id);
  if (change.status !== row.status) requireOutsidePayRun(row);
  const company = await companyOf(tx);
  const action = planMove(actor, row, change.status, company.allow_self_approval);
  await requireVersion(tx, row, change.version);
  if (!action) return presentExpense(actor, row);

  const keyMaker = await checkSecondPerson(tx, actor, row, action, company);
  const claim = await claimAfter(tx, row, action, company);
  if (action === "approved" && claim.amount !== row.amount)
    throw conflict(
      "stale",
      `Its owner's other journeys now make this ${formatMoney(claim.amount ?? 0, claim.currency)}. Reopen it first.`,
    );
  // Reading may have filled in an amount below the tax that was typed.
  const gaps = { ...gapsOf(claim, row.files.length > 0), ...contradictionsOf(claim) };
  if (Object.keys(gaps).length > 0) throw invalid(gaps);
  const overrides = action === "approved" && (await overridesDuplicate(tx, row, change));

  // `notes` is the reviewer's. What an owner says when sending is kept in the history alone.
  const byReviewer = action !== "submitted" && action !== "withdrawn";
  const said = change.notes || null;
  const after = { status: change.status, notes: byReviewer ? said : null };
  const columns = { ...after, submittedAt: row.submittedAt ?? new Date() };
  await (claim.allowance ? saveClaim(tx, row, claim, columns) : saveChange(tx, row, columns));
  const changes = changesBetween(
    { ...claimSnapshot(claimOf(row)), status: row.status, notes: row.notes },
    {
      ...claimSnapshot(claim),
      ...after,
      comment: byReviewer ? null : said,
      override: overrides || null,
      self_approval: (isDecision(change.status) && [actor.key, keyMaker].includes(row.ownerKey)) || null,
      key_made_by: keyMaker,
    },
  );
  await record(tx, actor, { subject: "receipt", subjectId: id, action, changes });
  // The policy or its age may have changed while it lay as a draft.
  if (action === "submitted" || changes.amount_cents) await refreshDerived(tx, row.seq);
  const expense = presentExpense(actor, await findVisible(tx, actor, id));
  if (action === "rejected") {
    const owner = await tx.person.findUnique({ where: { key: row.ownerKey, active: true } });
    if (owner) await queueMail(tx, [rejectionMail(owner, expense, actor.name)]);
  }
  return expense;
}

export const changeStatus = (actor: Actor, id: string, change: StatusChange) =>
  write((tx) => move(tx, actor, id, change));

export type Outcome = { id: string; receipt: Expense } | { id: string; error: ErrorBody };

/** Many changes in one commit. Each stands or falls alone. */
export function changeStatuses(actor: Actor, changes: (StatusChange & { id: string })[]): Promise<Outcome[]> {
  return write(async (tx) => {
    const outcomes: Outcome[] = [];
    for (const { id, ...change } of changes) {
      try {
        outcomes.push({ id, receipt: await move(tx, actor, id, change) });
      } catch (error) {
        if (!isRefusal(error)) throw error;
        outcomes.push({ id, error: error.body });
      }
    }
    return outcomes;
  });
}
