// Makes and undoes matches. Only a draft that was never sent changes with them.
import { z } from "zod";
import { withRealCharge } from "@/domain/cards/real-charge";
import type { Claim } from "@/domain/expenses/claim";
import { PAYERS } from "@/domain/expenses/lines";
import { changesBetween } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { SYSTEM, type Actor } from "@/domain/people/actor";
import { saveMatches, type Candidate, type LineRow } from "@/infra/db/card-queries";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { changeExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";

const beforeSchema = z.object({ paidBy: z.enum(PAYERS), amount: z.int().nullable(), charged: z.int().nullable() });

export const lineInWords = ({ date, description, amount, currency }: LineRow) =>
  `${date}, ${formatMoney(amount, currency)}${description && `, ${description}`}`;

export interface Match {
  line: LineRow;
  expense: Pick<Candidate, "seq" | "id" | "submittedAt" | "charged">;
  isExact: boolean;
}

const detailsOf = (line: LineRow) => changesBetween({}, { card_line: lineInWords(line) });

const entryOf = (action: "card_matched" | "card_unmatched", subjectId: string, line: LineRow) =>
  ({ subject: "receipt", subjectId, action, changes: detailsOf(line) }) as const;

/** The caller refreshes the card flags around these lines, or logs the lines so that `settle` does. */
export async function link(unit: UnitOfWork, actor: Actor, matches: Match[]): Promise<void> {
  if (matches.length === 0) return;
  const { tx } = unit;
  await saveMatches(
    tx,
    matches.map(({ line, expense, isExact }) => ({ id: line.id, receiptSeq: expense.seq, loose: Number(!isExact) })),
  );
  const entries = [];
  for (const { line, expense } of matches) {
    if (expense.charged !== null) unit.touch([expense.seq], "match");
    if (expense.submittedAt) {
      entries.push(entryOf("card_matched", expense.id, line));
      continue;
    }
    const row = await unit.expense(expense.seq);
    const draft = claimOf(row);
    const claim = withRealCharge({ ...draft, paidBy: "company" }, line, (await unit.company()).home_currency, false);
    await changeExpense(unit, actor, row, { action: "card_matched", claim, details: detailsOf(line) });
    const draftBefore = JSON.stringify(beforeSchema.parse(draft));
    await tx.cardLine.update({ where: { id: line.id }, data: { draftBefore }, select: { id: true } });
  }
  await record(tx, actor, ...entries);
}

/** Reading or typing may come after the match, and the draft then follows the card again. A typed amount stays. */
export async function followCharge(unit: UnitOfWork, row: ExpenseRow, line: LineRow): Promise<void> {
  if (row.submittedAt || row.paidBy !== "company") return;
  const keepsAmount = fieldsIn(row.typedFields).includes("amount");
  const claim = withRealCharge(claimOf(row), line, (await unit.company()).home_currency, keepsAmount);
  await changeExpense(unit, SYSTEM, row, { action: "read", claim });
}

/** A draft gets back what the match had changed, unless someone has changed that since. */
function withoutCharge(claim: Claim, line: LineRow): Claim {
  const { paidBy, amount, charged } = beforeSchema.parse(JSON.parse(line.draftBefore ?? ""));
  const isAsCharged = claim.amount === line.amount && claim.currency === line.currency && claim.lines.length === 0;
  const fits = amount !== null && amount * line.amount > 0 && Math.abs(claim.tax ?? 0) <= Math.abs(amount);
  return {
    ...claim,
    paidBy,
    amount: isAsCharged && fits ? amount : claim.amount,
    charged: claim.charged === line.amount ? charged : claim.charged,
  };
}

export async function unlink(unit: UnitOfWork, actor: Actor, lines: LineRow[]): Promise<void> {
  const matched = lines.filter(({ receiptSeq }) => receiptSeq !== null);
  if (matched.length === 0) return;
  const data = { receiptSeq: null, isLoose: false, draftBefore: null };
  await unit.tx.cardLine.updateMany({ where: { id: { in: matched.map(({ id }) => id) } }, data });
  unit.log.lines.push(...matched);
  const entries = [];
  for (const line of matched) {
    const seq = line.receiptSeq ?? 0;
    if (line.charged !== null) unit.touch([seq], "match");
    const row = line.draftBefore && line.status === "draft" && (await unit.expense(seq));
    if (row && !row.submittedAt) {
      const claim = withoutCharge(claimOf(row), line);
      await changeExpense(unit, actor, row, { action: "card_unmatched", claim, details: detailsOf(line) });
    } else entries.push(entryOf("card_unmatched", line.receiptId ?? "", line));
  }
  await record(unit.tx, actor, ...entries);
}
