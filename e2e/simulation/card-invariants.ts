// A match that was made is a fact, since the history has it and only finance takes it back. What is left must be final.
import { comparer } from "@/domain/cards/fit";
import { unambiguousMatches, edgesFrom } from "@/domain/cards/pairs";
import { objectionToMatch, mayBePaidByCard } from "@/domain/cards/real-charge";
import { expectSame } from "./same";

function comparerOf({ company, rateFor }) {
  function toHome(currency, day) {
    const rate = rateFor(currency, day);
    return rate ? Number(rate.times) / Number(rate.over) : undefined;
  }
  return comparer({ home: company.home_currency, toHome });
}

const isRefused = (line, { id }) => line.refused.includes(id);
const isFree = ({ expense }) => !expense || expense.status === "rejected";

/** The pairs that matching would make if it started now, as "line expense". */
export function pairsDue(facts) {
  const { sure } = comparerOf(facts);
  const lines = facts.lines.filter((line) => !line.setAside && (isFree(line) || line.isLoose));
  const expenses = facts.expenses.filter(
    ({ kind, status, line }) =>
      kind === "receipt" && status !== "rejected" && (!line || lines.some(({ id }) => id === line.id)),
  );
  const fitOf = (line, expense) =>
    line.personKey === expense.ownerKey && !isRefused(line, expense) ? sure(line, expense) : undefined;
  const pairs = lines
    .flatMap((line) => unambiguousMatches(edgesFrom({ lines: [line], expenses: [] }, { lines, expenses }, fitOf)))
    .filter(({ line, expense, isExact }) => line.expense !== expense && (isExact || (!expense.line && isFree(line))));
  return [...new Set(pairs.map(({ line, expense }) => `${line.id} ${expense.id}`))];
}

export function checkMatches(facts, { leftToFinance }) {
  const unmatched = pairsDue(facts).filter((pair) => !leftToFinance.has(pair.split(" ")[0]));
  expectSame(unmatched, [], "the clear pairs that are not matched");
  for (const { personKey, expense, setAside } of facts.lines.filter((line) => line.expense))
    expectSame([expense.ownerKey, expense.kind, setAside], [personKey, "receipt", null], "a matched line");
}

export function cardObjections(expense, facts) {
  if (expense.kind !== "receipt") return [];
  if (expense.line) return [objectionToMatch(expense, expense.line, facts.company.home_currency) ?? []].flat();
  const { sure, near } = comparerOf(facts);
  const isAccountedFor = (line) =>
    ["pending_review", "approved"].includes(line.expense?.status) && sure(line, line.expense);
  const fitting = facts.lines.find(
    (line) =>
      line.personKey === expense.ownerKey && near(line, expense) && !isRefused(line, expense) && !isAccountedFor(line),
  );
  return fitting && expense.paidBy === "employee" ? [mayBePaidByCard(fitting)] : [];
}
