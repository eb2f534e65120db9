// Makes and undoes matches. Only a draft that was never sent changes with them.
import { z } from "zod";
import { liveExpenses } from "@/domain/cards/matches";
import { withRealCharge } from "@/domain/cards/real-charge";
import type { Claim } from "@/domain/expenses/claim";
import { PAYERS } from "@/domain/expenses/lines";
import { changesBetween } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { SYSTEM, type Actor } from "@/domain/people/actor";
import type { Charge } from "@/domain/statements/statement";
import type { Candidate } from "@/infra/db/card-candidates";
import { removeMatches, cardLines, type LineRow } from "@/infra/db/card-queries";
import { loadComparer } from "@/infra/db/card-surroundings";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { insertRows } from "@/infra/db/sql";
import { changeExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";

const beforeSchema = z.object({ paidBy: z.enum(PAYERS), amount: z.int().nullable(), charged: z.int().nullable() });

export const lineInWords = ({ date, description, amount, currency }: LineRow) =>
  `${date}, ${formatMoney(amount, currency)}${description && `, ${description}`}`;

export interface Match {
  line: LineRow;
  expense: Pick<Candidate, "seq" | "id" | "submittedAt" | "lineId">;
  isLoose: boolean;
}

const detailsOf = (line: LineRow) => changesBetween({}, { card_line: lineInWords(line) });

const entryOf = (action: "card_matched" | "card_unmatched", subjectId: string, line: LineRow) =>
  ({ subject: "receipt", subjectId, action, changes: detailsOf(line) }) as const;

/**
 * Returns a draft with its line's real charge. An amount that is known and far from the line's stays as it is: the line
 * may be one of several, or the wrong one.
 */
async function following(
  unit: UnitOfWork,
  row: ExpenseRow,
  claim: Claim,
  line: Charge,
  keepsTyped: boolean,
): Promise<Claim> {
  const { home_currency: home } = await unit.company();
  const isTyped = fieldsIn(row.typedFields).includes("amount");
  if (claim.amount !== null && (isTyped || row.files.some(({ reading }) => reading?.isTotalCertain))) {
    const purchase = { ...claim, amount: claim.amount };
    if (!(await loadComparer(unit.tx, home, [line], [purchase])).hasAmountOf(line, purchase)) return claim;
  }
  return withRealCharge(claim, line, home, keepsTyped && isTyped);
}

/** What is left of a line for a further expense. */
export const restOf = (line: LineRow): Charge =>
  liveExpenses(line).length === 0 ? line : { ...line, amount: line.gap, originalAmount: null, originalCurrency: null };

export async function link(unit: UnitOfWork, actor: Actor, matches: Match[]): Promise<void> {
  if (matches.length === 0) return;
  const entries = [];
  const rows = [];
  for (const { line, expense, isLoose } of matches) {
    unit.touch([expense.seq], "match");
    const match = {
      lineId: line.id,
      receiptSeq: expense.seq,
      position: (line.expenses.at(-1)?.position ?? -1) + 1,
      isLoose,
    };
    if (expense.submittedAt) {
      entries.push(entryOf("card_matched", expense.id, line));
      rows.push({ ...match, draftBefore: null });
      continue;
    }
    const row = await unit.expense(expense.seq);
    const draft = claimOf(row);
    const asPaid = { ...draft, paidBy: "company" as const };
    const isOneOfSeveral = expense.lineId !== null || (liveExpenses(line).length > 0 && draft.amount !== null);
    const claim = isOneOfSeveral ? asPaid : await following(unit, row, asPaid, restOf(line), false);
    await changeExpense(unit, actor, row, { action: "card_matched", claim, details: detailsOf(line) });
    rows.push({ ...match, draftBefore: JSON.stringify(beforeSchema.parse(draft)) });
  }
  await insertRows(unit.tx, "CardMatch", rows);
  await record(unit.tx, actor, ...entries);
}

/** Reading or typing may come after the match, and the draft then follows the card again. A typed amount stays. */
export async function followCharge(unit: UnitOfWork, row: ExpenseRow, line: LineRow): Promise<void> {
  if (row.submittedAt || row.paidBy !== "company") return;
  await changeExpense(unit, SYSTEM, row, {
    action: "read",
    claim: await following(unit, row, claimOf(row), line, true),
  });
}

/** A draft gets back what the match had changed, unless someone has changed that since. */
function withoutCharge(claim: Claim, line: LineRow, draftBefore: string): Claim {
  const { paidBy, amount, charged } = beforeSchema.parse(JSON.parse(draftBefore));
  const isAsCharged = claim.amount === line.amount && claim.currency === line.currency && claim.lines.length === 0;
  const fits = amount !== null && amount * line.amount > 0 && Math.abs(claim.tax ?? 0) <= Math.abs(amount);
  return {
    ...claim,
    paidBy,
    amount: isAsCharged && fits ? amount : claim.amount,
    charged: claim.charged === line.amount ? charged : claim.charged,
  };
}

/** Undoes the matches of these lines with the expenses that they list. */
export async function unlink(unit: UnitOfWork, actor: Actor, lines: LineRow[]): Promise<void> {
  const matches = lines.flatMap((line) => line.expenses.map((expense) => ({ line, expense })));
  if (matches.length === 0) return;
  await removeMatches(
    unit.tx,
    matches.map(({ line, expense }) => ({ lineId: line.id, seq: expense.seq })),
  );
  unit.log.lines.push(...lines.filter(({ expenses }) => expenses.length > 0));
  const entries = [];
  for (const { line, expense } of matches) {
    unit.touch([expense.seq], "match");
    const { draftBefore } = expense;
    const row = draftBefore && expense.status === "draft" && (await unit.expense(expense.seq));
    if (row && !row.submittedAt) {
      const undone = withoutCharge(claimOf(row), line, draftBefore);
      const hasOtherLines = (await cardLines(unit.tx, [row.seq])).length > 0;
      await changeExpense(unit, actor, row, {
        action: "card_unmatched",
        claim: hasOtherLines ? claimOf(row) : undone,
        details: detailsOf(line),
      });
    } else entries.push(entryOf("card_unmatched", expense.id, line));
  }
  await record(unit.tx, actor, ...entries);
}
