// A match that was made is a fact, since the history has it and only finance takes it back. What is left must be final.
import { comparer } from "@/domain/cards/fit";
import { liveExpenses, isRefused, gapsOf } from "@/domain/cards/matches";
import { unambiguousMatches, edgesFrom } from "@/domain/cards/pairs";
import { memoizeFor } from "@/domain/lists/memoize";
import { RULEBOOK } from "@/domain/objections/rulebook";
import { expectSame } from "./same";

const comparerOf = memoizeFor(({ company, rateFor }) => {
  function toHome(currency, day) {
    const rate = rateFor(currency, day);
    return rate ? Number(rate.times) / Number(rate.over) : undefined;
  }
  return comparer({ home: company.home_currency, toHome });
});

const isFree = (line) => liveExpenses(line).length === 0;

/** The pairs that matching would make if it started now, as "line expense". */
export function pairsDue(facts) {
  const { sure } = comparerOf(facts);
  const lines = facts.lines.filter((line) => !line.setAside && (isFree(line) || line.isLoose));
  const expenses = facts.expenses.filter(
    ({ kind, status, lineIds: [lineId] }) =>
      kind === "receipt" && status !== "rejected" && (!lineId || lines.some(({ id }) => id === lineId)),
  );
  const fitOf = (line, expense) =>
    line.personKey === expense.ownerKey && !isRefused(line, expense) ? sure(line, expense) : undefined;
  const pairs = lines
    .flatMap((line) => unambiguousMatches(edgesFrom({ lines: [line], expenses: [] }, { lines, expenses }, fitOf)))
    .filter(
      ({ line, expense, isExact }) =>
        !line.expenses.includes(expense) && (isExact || (expense.lineIds.length === 0 && isFree(line))),
    );
  return [...new Set(pairs.map(({ line, expense }) => `${line.id} ${expense.id}`))];
}

export function checkMatches(facts, { leftToFinance }) {
  const unmatched = pairsDue(facts).filter((pair) => !leftToFinance.has(pair.split(" ")[0]));
  expectSame(unmatched, [], "the clear pairs that are not matched");
  const gaps = gapsOf(facts.lines, comparerOf(facts));
  for (const { id, personKey, expenses, gap } of facts.lines) {
    expectSame(gap, gaps.get(id), `the gap of line ${id}`);
    for (const { ownerKey, kind, lineIds } of expenses)
      expectSame(
        [ownerKey, kind, Math.min(lineIds.length, expenses.length)],
        [personKey, "receipt", 1],
        "a matched line",
      );
  }
}

export function cardObjections(expense, facts) {
  const claims = facts.expenses.filter(
    ({ kind, paidBy, lineIds }) => kind === "receipt" && paidBy === "employee" && lineIds.length === 0,
  );
  return expense.kind === "receipt"
    ? RULEBOOK.cards(expense, { compare: comparerOf(facts), lines: facts.lines, claims })
    : [];
}
