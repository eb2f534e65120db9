// Picks the unambiguous pairs from all candidate matches between card lines and expenses.
import type { PaidBy } from "../expenses/lines";
import { groupBy } from "../lists/group-by";
import type { Charge } from "../statements/statement";
import type { Fit, Purchase } from "./fit";
import { isMatchedWith } from "./matches";

export interface Edge<Line, Expense> extends Fit {
  line: Line;
  expense: Expense;
}

type StoredLine = Charge & { id: string; expenses: { seq: number }[] };
type StoredExpense = Purchase & { seq: number };
type StoredEdge = Edge<StoredLine, StoredExpense>;

const isMatched = ({ line, expense }: StoredEdge) => Number(isMatchedWith(line, expense));

/** A competing candidate must cost at least this much more for a pair to be unambiguous. */
const MARGIN = 2;

/** Returns all candidate matches reachable from `start`, since an indirect competitor can decide a pair. */
export function edgesFrom<Line, Expense>(
  start: { lines: Line[]; expenses: Expense[] },
  all: { lines: Line[]; expenses: Expense[] },
  fitOf: (line: Line, expense: Expense) => Fit | undefined,
): Edge<Line, Expense>[] {
  const lines = new Set(start.lines);
  const expenses = new Set(start.expenses);
  const edges = [] as Edge<Line, Expense>[];
  for (let [linesDone, expensesDone] = [0, 0]; linesDone < lines.size || expensesDone < expenses.size;) {
    for (const expense of [...expenses].slice(expensesDone))
      for (const line of all.lines) if (!lines.has(line) && fitOf(line, expense)) lines.add(line);
    expensesDone = expenses.size;
    for (const line of [...lines].slice(linesDone))
      for (const expense of all.expenses) {
        const fit = fitOf(line, expense);
        if (!fit) continue;
        edges.push({ ...fit, line, expense });
        expenses.add(expense);
      }
    linesDone = lines.size;
  }
  return edges;
}

/** Splits the edges into connected components, using union-find. */
function connectedGroups<Line, Expense>(edges: Edge<Line, Expense>[]): Edge<Line, Expense>[][] {
  const parents = new Map<Line | Expense, Line | Expense>();
  function rootOf(node: Line | Expense): Line | Expense {
    const parent = parents.get(node);
    if (parent === undefined) return node;
    const root = rootOf(parent);
    parents.set(node, root);
    return root;
  }
  for (const { line, expense } of edges)
    if (rootOf(line) !== rootOf(expense)) parents.set(rootOf(expense), rootOf(line));
  return [...groupBy(edges, ({ line }) => rootOf(line)).values()];
}

const chargeKey = ({ date, amount, description }: Charge) => `${date} ${amount} ${description}`;

/**
 * Keeps the pairs in which each side is clearly the other's best candidate.
 * Identical lines from the same day do not compete, as long as there are enough of them for the expenses.
 */
function unambiguousPairs<Line extends Charge, Expense>(edges: Edge<Line, Expense>[]): Edge<Line, Expense>[] {
  const ofLine = groupBy(edges, ({ line }) => line);
  const ofExpense = groupBy(edges, ({ expense }) => expense);
  const near = (edge: Edge<Line, Expense>, all: typeof edges = []) =>
    all.filter(({ cost }) => cost < edge.cost + MARGIN);
  const taken = new Set<Line | Expense>();
  return edges.filter((edge) => {
    if (taken.has(edge.line) || taken.has(edge.expense)) return false;
    const lines = near(edge, ofExpense.get(edge.expense));
    const expenses = near(edge, ofLine.get(edge.line));
    const isClear =
      expenses.length <= lines.length &&
      lines.every(({ line }) => line === edge.line || chargeKey(line) === chargeKey(edge.line));
    if (isClear) taken.add(edge.line).add(edge.expense);
    return isClear;
  });
}

/**
 * Repeated charges, such as a daily fare, post in purchase order.
 * Equal numbers of lines and expenses are paired by date. Within a day they keep the order of the matches that stand,
 * or two equal lines would swap their expenses for ever.
 */
function inOrderOfDate<Line extends StoredLine, Expense extends StoredExpense>(edges: Edge<Line, Expense>[]) {
  const exact = edges.filter(({ isExact }) => isExact);
  return [...groupBy(exact, ({ expense }) => `${expense.amount} ${expense.merchant.toLowerCase()}`).values()].flatMap(
    (some) => {
      const lines = [...new Set(some.map(({ line }) => line))];
      const expenses = [...new Set(some.map(({ expense }) => expense))];
      if (lines.length !== expenses.length) return [];
      const standing = some.filter(isMatched);
      const dateOf = new Map(standing.map(({ line, expense }) => [expense, line.date]));
      const keyOf = (expense: Expense) => `${expense.expenseDate} ${dateOf.get(expense) ?? "9"}`;
      expenses.sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
      const rankOf = new Map(standing.map(({ line, expense }) => [line, expenses.indexOf(expense)]));
      const placeOf = (line: Line) => rankOf.get(line) ?? lines.length;
      lines.sort((a, b) => a.date.localeCompare(b.date) || placeOf(a) - placeOf(b));
      const partners = new Map(lines.map((line, at) => [line, expenses[at]]));
      const pairs = some.filter(({ line, expense }) => partners.get(line) === expense);
      const isApart = exact.filter(({ line }) => partners.has(line)).length === some.length;
      return pairs.length === lines.length && isApart ? pairs : [];
    },
  );
}

function pairsOfGroup<Line extends StoredLine, Expense extends StoredExpense>(all: Edge<Line, Expense>[]) {
  const pairs: typeof all = [];
  for (let edges = all; ;) {
    const ordered = inOrderOfDate(edges);
    const found = ordered.length > 0 ? ordered : unambiguousPairs(edges);
    if (found.length === 0) return pairs;
    pairs.push(...found);
    const taken = new Set(found.flatMap(({ line, expense }) => [line, expense]));
    edges = edges.filter(({ line, expense }) => !taken.has(line) && !taken.has(expense));
  }
}

interface Payer {
  paidBy: PaidBy;
  submittedAt: unknown;
}

/** On equal cost, an existing match comes first. */
const bestFirst = (a: StoredEdge, b: StoredEdge) =>
  a.cost - b.cost ||
  isMatched(b) - isMatched(a) ||
  Number(a.line.id > b.line.id) - Number(a.line.id < b.line.id) ||
  a.expense.seq - b.expense.seq;

/**
 * Each component is solved separately and in a fixed order, so the result does not depend on what triggered matching.
 */
const solve = <Line extends StoredLine, Expense extends StoredExpense>(edges: Edge<Line, Expense>[]) =>
  connectedGroups(edges.toSorted(bestFirst)).flatMap(pairsOfGroup);

/** Its owner says that they paid it. A draft that was never sent says nothing yet. */
export const isSentClaim = ({ paidBy, submittedAt }: Payer) => paidBy === "employee" && submittedAt !== null;

/** Claims get only the lines that are left, or one fare that was paid in cash would keep a week of others from matching. */
export function unambiguousMatches<Line extends StoredLine, Expense extends StoredExpense & Payer>(
  edges: Edge<Line, Expense>[],
) {
  const first = solve(edges.filter(({ expense, isExact }) => isExact && !isSentClaim(expense)));
  const taken = new Set(first.flatMap(({ line, expense }) => [line, expense]));
  return [...first, ...solve(edges.filter(({ line, expense }) => !taken.has(line) && !taken.has(expense)))];
}
