import { objectionToMatch, mayBePaidByCard } from "@/domain/cards/real-charge";
import { groupBy } from "@/domain/lists/group-by";
import { ruleOf, type Objection } from "@/domain/objections/objection";
import { candidatesBySeq, cardLines, type LineRow, type Candidate } from "@/infra/db/card-queries";
import { storedFlagsOf } from "@/infra/db/flag-queries";
import type { UnitOfWork } from "../changes/unit-of-work";
import { flagRow, saveFlags } from "../flags/save";
import { surroundingsOf, loadComparer, isRefused } from "./surroundings";

/**
 * A claim is flagged where it fits a line that no sent expense accounts for. So neither a second claim, nor a
 * draft, nor a match with something else hides that the card has paid.
 */
export async function refreshCardFlags(unit: UnitOfWork, seqs: number[]): Promise<void> {
  if (seqs.length === 0) return;
  const { tx } = unit;
  const { home_currency: home } = await unit.company();
  const expenses = await candidatesBySeq(tx, seqs);
  const own = new Map((await cardLines(tx, seqs)).map((line) => [line.receiptSeq, line]));
  const claims = expenses.filter(({ seq, paidBy }) => !own.has(seq) && paidBy === "employee");
  const near = await surroundingsOf(
    tx,
    [...new Set(claims.map(({ ownerKey }) => ownerKey))],
    claims.map(({ expenseDate }) => expenseDate),
    1,
  );
  const { sure, near: isNear } = await loadComparer(tx, home, near.lines, near.expenses);
  const linesByHolder = groupBy(near.lines, ({ personKey }) => personKey);
  const bySeq = new Map(near.expenses.map((one) => [one.seq, one]));
  function isAccountedFor(line: LineRow): boolean {
    const expense = bySeq.get(line.receiptSeq ?? 0);
    return Boolean(expense && !["draft", "rejected"].includes(expense.status) && sure(line, expense));
  }
  function objectionTo(expense: Candidate): Objection | undefined {
    const line = own.get(expense.seq);
    if (line || expense.paidBy === "company") return line && objectionToMatch(expense, line, home);
    const fitting = linesByHolder
      .get(expense.ownerKey)
      ?.find((one) => isNear(one, expense) && !isRefused(one, expense) && !isAccountedFor(one));
    return fitting && mayBePaidByCard(fitting);
  }
  const wanted = expenses.flatMap((expense) =>
    [objectionTo(expense) ?? []].flat().map((found) => flagRow(expense.seq, found)),
  );
  const stored = (await storedFlagsOf(tx, seqs)).filter((flag) => ruleOf(flag).part === "cards");
  await saveFlags(unit, stored, wanted);
}
