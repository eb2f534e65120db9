// A card line with the expenses that account for it.
import type { Status } from "../approvals/status";
import type { PaidBy } from "../expenses/lines";
import { groupBy } from "../lists/group-by";
import type { Charge } from "../statements/statement";
import type { CardLine } from "./card-line";
import type { Comparer, Purchase } from "./fit";

export interface CardExpense extends Purchase {
  seq: number;
  id: string;
  ownerKey: string;
  status: Status;
  paidBy: PaidBy;
  /** SQLite returns 0 or 1 for a boolean. */
  isSplit: boolean | number;
}

export interface MatchedLine extends Charge {
  id: string;
  personKey: string | null;
  /** The ids of the expenses that finance has parted it from. */
  refused: string;
  setAside: string | null;
  gap: number;
  expenses: CardExpense[];
}

/** A tip, or a rate that is only roughly known, leaves at most this fraction of a line. */
export const NEAR_GAP = 1 / 4;

/** A rejected expense keeps its line only until another takes it. */
export const liveExpenses = <One extends { status: Status }>(line: { expenses: One[] }) =>
  line.expenses.filter(({ status }) => status !== "rejected");

export const isRefused = (line: Pick<MatchedLine, "refused">, { id }: { id: string }) =>
  line.refused !== "" && line.refused.includes(id);

export const isMatchedWith = (line: { expenses: { seq: number }[] }, { seq }: { seq: number }) =>
  line.expenses.some((expense) => expense.seq === seq);

/** Returns each line's gap by its id. Where an expense has several lines, all must be given, and the last bears the gap. */
export function gapsOf(lines: MatchedLine[], { gap }: Comparer): Map<string, number> {
  const gaps = new Map(lines.map(({ id }) => [id, 0]));
  const inOrder = lines.toSorted((a, b) => a.date.localeCompare(b.date) || a.id.localeCompare(b.id));
  for (const group of groupBy(inOrder, (line) => liveExpenses(line)[0]?.seq).values()) {
    const last = group.at(-1);
    if (last && liveExpenses(last).length > 0) gaps.set(last.id, gap(group, liveExpenses(last)));
  }
  return gaps;
}

export function stateOf(line: Pick<MatchedLine, "expenses" | "gap" | "setAside">): CardLine["state"] {
  if (line.expenses.length === 0) return line.setAside ? "set_aside" : "missing";
  const live = liveExpenses(line);
  if (live.length === 0 || live.some(({ status }) => status === "draft")) return "unsent";
  if (live.some(({ paidBy }) => paidBy === "employee")) return "claimed";
  return line.gap === 0 ? "matched" : line.setAside ? "set_aside" : "differs";
}

/** The part of a line that sent expenses account for. Expenses that come to more than the line account for none of it. */
export function coveredPartOf(line: MatchedLine): number {
  const isSent = line.expenses.length > 0 && stateOf(line) !== "unsent";
  return isSent && line.gap * line.amount >= 0 && Math.abs(line.gap) <= Math.abs(line.amount)
    ? line.amount - line.gap
    : 0;
}
