// The flags that come from card lines.
import { SUGGESTED_DAYS, DAYS_LATE } from "@/domain/cards/fit";
import { groupBy } from "@/domain/lists/group-by";
import {
  versionsOf,
  isAccountedFor,
  MAX_DAYS_TO_EQUAL_LINE,
  type CardClaim,
  type CardFacts,
} from "@/domain/objections/cards";
import { ruleOf } from "@/domain/objections/objection";
import { RULEBOOK } from "@/domain/objections/rulebook";
import {
  candidatesBetween,
  withPapers,
  claimsWithAmounts,
  flaggedWithAmounts,
  candidatesBySeq,
  type Candidate,
} from "@/infra/db/card-candidates";
import { linesBetween, linesWithAmounts, uncommonAmounts, type LineRow } from "@/infra/db/card-queries";
import { daysAround, loadComparer } from "@/infra/db/card-surroundings";
import type { Db } from "@/infra/db/client";
import { storedFlagsOf } from "@/infra/db/flag-queries";
import { linesAffected } from "../changes/affected-lines";
import { touches, type Changed } from "../changes/facts";
import { UnitOfWork } from "../changes/unit-of-work";
import { flagRow, saveFlags } from "./save";

const asBought = (line: LineRow) => line.originalAmount ?? line.amount;

const isUnmatchedClaim = ({ lineId, paidBy }: Candidate) => !lineId && paidBy === "employee";

const widened = (range: [string, string]) => daysAround(range, MAX_DAYS_TO_EQUAL_LINE / SUGGESTED_DAYS - 1) ?? range;

const mayRestOnLine = (expense: CardClaim) =>
  expense.charged !== null ||
  (expense.paidBy === "company" && versionsOf(expense).some(({ amount }) => amount !== expense.amount));

const byDate = (a: LineRow, b: LineRow) => a.date.localeCompare(b.date) || a.id.localeCompare(b.id);

/** Returns a lookup of the facts for each of these expenses. `matched` has to hold all their own lines. */
export async function cardFactsOf(
  unit: UnitOfWork,
  expenses: (Candidate & CardClaim)[],
  matched: LineRow[],
): Promise<(expense: CardClaim) => CardFacts> {
  const { tx } = unit;
  const unmatched = expenses.filter(isUnmatchedClaim);
  const range = daysAround(
    unmatched.map(({ expenseDate }) => expenseDate),
    1,
  );
  const owners = [...new Set(unmatched.map(({ ownerKey }) => ownerKey))];
  const own = range ? await linesBetween(tx, owners, ...range) : [];
  const alike = range
    ? await linesWithAmounts(
        tx,
        unmatched.map(({ amount }) => amount),
        ...widened(range),
      )
    : [];
  const holders = [...new Set(own.flatMap(({ personKey }) => personKey ?? []))];
  const near = range && holders.length > 0 ? await candidatesBetween(tx, holders, ...range) : [];
  const claims = await withPapers(tx, near.filter(isUnmatchedClaim));
  const compare = await loadComparer(tx, (await unit.company()).home_currency, own, unmatched.flatMap(versionsOf));

  const ofHolder = groupBy([...matched, ...own], ({ personKey }) => personKey);
  const ofAmount = groupBy(alike, asBought);
  const claimsOf = groupBy(claims, ({ ownerKey }) => ownerKey);
  return ({ ownerKey, amount }) => {
    const lines = [...(ofHolder.get(ownerKey) ?? []), ...(ofAmount.get(amount) ?? [])];
    return {
      compare,
      claims: claimsOf.get(ownerKey) ?? [],
      lines: [...new Map(lines.map((line) => [line.id, line])).values()].sort(byDate),
    };
  };
}

/** The claims whose flags may depend on these lines: their holders' of those weeks, and anyone's of the same amount. */
async function claimsAround(unit: UnitOfWork, lines: LineRow[]): Promise<Candidate[]> {
  const { tx } = unit;
  const range = daysAround(
    lines.map(({ date }) => date),
    1,
  );
  if (!range) return [];
  const holders = [...new Set(lines.flatMap(({ personKey }) => personKey ?? []))];
  const near = holders.length > 0 ? await candidatesBetween(tx, holders, ...range) : [];
  const amounts = lines.map(asBought);
  const compare = await loadComparer(tx, (await unit.company()).home_currency, [], []);
  // A line that comes or goes may make another one's amount a price, or stop it being one.
  const uncommon = await uncommonAmounts(
    tx,
    lines.map((line) => ({ bought: asBought(line), date: line.date })),
  );
  const wider = widened(range);
  const open = (await linesWithAmounts(tx, uncommon, ...wider)).filter((line) => !isAccountedFor(line, compare));
  return [
    ...near,
    ...(holders.length > 0 ? await candidatesBetween(tx, holders, ...wider, amounts) : []),
    ...(await claimsWithAmounts(tx, open.map(asBought), ...wider)),
    ...(await flaggedWithAmounts(tx, amounts)),
  ].filter(isUnmatchedClaim);
}

/** A claim can be one part of a line, so its owner's other claims near that line depend on it. */
async function linesNear(
  db: Db,
  expenses: Pick<Candidate, "ownerKey" | "expenseDate" | "paidBy">[],
): Promise<LineRow[]> {
  const claims = expenses.filter(({ paidBy }) => paidBy === "employee");
  const range = daysAround(
    claims.map(({ expenseDate }) => expenseDate),
    DAYS_LATE / SUGGESTED_DAYS,
  );
  return range ? linesBetween(db, [...new Set(claims.map(({ ownerKey }) => ownerKey))], ...range) : [];
}

export async function flagCardPayments(unit: UnitOfWork, changed: Changed): Promise<void> {
  if (!(await unit.hasCardLines())) return;
  const { tx } = unit;
  const affected = await linesAffected(tx, changed);
  const lines = [...changed.lines, ...affected];
  const seqs = [...changed.expenses, ...lines.flatMap(({ expenses }) => expenses)].map(({ seq }) => seq);
  const current = await candidatesBySeq(tx, [...new Set(seqs)]);
  const former = [...changed.removed, ...changed.expenses.flatMap(({ before }) => before ?? [])];
  const around = await claimsAround(unit, [...lines, ...(await linesNear(tx, [...current, ...former]))]);
  const expenses = await withPapers(tx, [...new Map([...current, ...around].map((one) => [one.seq, one])).values()]);
  // Most matches change no other flag, and loading every matched expense in full would slow a large import.
  const rematched = new Set(changed.expenses.filter((one) => touches(one, ["match"])).map(({ seq }) => seq));
  unit.touch(
    expenses.filter((one) => rematched.has(one.seq) && mayRestOnLine(one)).map(({ seq }) => seq),
    "billed",
  );
  const factsOf = await cardFactsOf(unit, expenses, affected);
  const wanted = expenses.flatMap((one) =>
    RULEBOOK.cards(one, factsOf(one)).map((objection) => flagRow(one.seq, objection)),
  );
  const stored = await storedFlagsOf(
    tx,
    expenses.map(({ seq }) => seq),
  );
  await saveFlags(
    unit,
    stored.filter((flag) => ruleOf(flag).part === "cards"),
    wanted,
  );
}
