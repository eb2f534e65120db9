// Matches card lines and expenses, whichever came last.
import type { Comparer } from "@/domain/cards/fit";
import { isRefused, liveExpenses, isMatchedWith } from "@/domain/cards/matches";
import { unambiguousMatches, edgesFrom, isSentClaim, type Edge } from "@/domain/cards/pairs";
import { groupBy } from "@/domain/lists/group-by";
import { SYSTEM } from "@/domain/people/actor";
import { candidatesBySeq, type Candidate } from "@/infra/db/card-candidates";
import { hasCardLines, cardLines, type LineRow } from "@/infra/db/card-queries";
import { loadComparer, surroundingsOf, daysAround } from "@/infra/db/card-surroundings";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { unlink, link, followCharge } from "./link";

interface Items {
  lines: LineRow[];
  expenses: Candidate[];
}

const isFree = (line: LineRow) => liveExpenses(line).length === 0;

const isOpen = (line?: LineRow) => line && !line.setAside && (isFree(line) || line.expenses[0]?.isLoose);

/** One person's pairs that are new and clear. What has changed may be given as it was, since it may have been a rival. */
function pairsOf(changed: Items, all: Items, { sure }: Comparer) {
  const byId = new Map(all.lines.map((line) => [line.id, line]));
  const open = {
    lines: all.lines.filter(isOpen),
    expenses: all.expenses.filter(
      ({ status, lineId }) => status !== "rejected" && (!lineId || isOpen(byId.get(lineId))),
    ),
  };
  const ids = new Set(changed.lines.map(({ id }) => id));
  const closed = changed.lines.filter(({ id }) => !isOpen(byId.get(id)));
  const start = {
    lines: open.lines.filter(({ id }) => ids.has(id)),
    expenses: [...changed.expenses, ...open.expenses.filter((expense) => closed.some((line) => sure(line, expense)))],
  };
  const edges = edgesFrom(start, open, (line, expense) => (isRefused(line, expense) ? undefined : sure(line, expense)));
  // Only an exact amount takes the place of a match that stands.
  const mayStand = ({ line, expense, isExact }: Edge<LineRow, Candidate>) =>
    !isMatchedWith(line, expense) && (isExact || (!expense.lineId && isFree(line)));
  const pairs = unambiguousMatches(edges).filter(mayStand);
  const displaced = pairs.flatMap(({ line, expense }) => [line, ...[byId.get(expense.lineId ?? "") ?? []].flat()]);
  return { pairs, displaced };
}

async function matchAround(unit: UnitOfWork, changed: Items): Promise<void> {
  const changedLines = groupBy(changed.lines, (one) => one.personKey);
  const changedExpenses = groupBy(changed.expenses, (one) => one.ownerKey);
  const owners = [...new Set([...changedLines.keys(), ...changedExpenses.keys()])].filter((key) => key !== null);
  if (owners.length === 0 || !unit.isMatchingOn) return;
  const days = [...changed.lines.map(({ date }) => date), ...changed.expenses.map(({ expenseDate }) => expenseDate)];
  const all = await surroundingsOf(unit.tx, owners, days, 2);
  const { home_currency: home } = await unit.company();
  const compare = await loadComparer(
    unit.tx,
    home,
    [...all.lines, ...changed.lines],
    [...all.expenses, ...changed.expenses],
  );
  const lines = groupBy(all.lines, (one) => one.personKey);
  const expenses = groupBy(all.expenses, (one) => one.ownerKey);
  const found = owners.map((key) =>
    pairsOf(
      { lines: changedLines.get(key) ?? [], expenses: changedExpenses.get(key) ?? [] },
      { lines: lines.get(key) ?? [], expenses: expenses.get(key) ?? [] },
      compare,
    ),
  );
  await unlink(unit, SYSTEM, [...new Set(found.flatMap(({ displaced }) => displaced))]);
  // Those that stood in the way have just been undone.
  const pairs = found.flatMap(({ pairs }) => pairs);
  await link(
    unit,
    SYSTEM,
    pairs.map(({ line, expense, isExact }) => ({
      line: { ...line, expenses: [] },
      expense: { ...expense, lineId: null },
      isLoose: !isExact || isSentClaim(expense),
    })),
  );
}

const asCandidate = (row: ExpenseRow): Candidate => ({ ...row, lineId: null });

/** Most people have no card. A new expense has no match or flag to lose, so only lines near its date matter. */
async function mayHaveLines(db: Db, { kind, ownerKey, expenseDate }: ExpenseRow, isNew: boolean): Promise<boolean> {
  const range = isNew ? daysAround([expenseDate], 1) : [];
  return kind === "receipt" && range !== undefined && hasCardLines(db, ownerKey, range[0], range[1]);
}

export async function matchCardLines(unit: UnitOfWork, changed: Changed): Promise<void> {
  if (!(await unit.hasCardLines())) return;
  const { tx } = unit;
  const former = [];
  for (const row of changed.removed) if (await mayHaveLines(tx, row, false)) former.push(row);
  const current = [];
  for (const one of await unit.withRows(changed.expenses)) {
    const { row, before } = one;
    const wasMoved = before && before.ownerKey !== row.ownerKey;
    if (!(await mayHaveLines(tx, row, before === null)) && !(wasMoved && (await mayHaveLines(tx, before, false))))
      continue;
    current.push(one);
    if (before) former.push(before);
  }

  const lines = await cardLines(
    tx,
    current.map(({ seq }) => seq),
  );
  for (const { row, before, actor = SYSTEM } of current) {
    const own = lines.filter((line) => isMatchedWith(line, row));
    const [first] = own;
    // A line stays with its cardholder when its expense is moved.
    if (first && first.personKey !== row.ownerKey) {
      const onlyThis = (line: LineRow) =>
        line.expenses.filter(({ seq }) => seq === row.seq).map((one) => ({ ...one, draftBefore: null }));
      await unlink(
        unit,
        actor,
        own.map((line) => ({ ...line, expenses: onlyThis(line) })),
      );
    } else if (before && own.length === 1 && first?.expenses.length === 1) await followCharge(unit, row, first);
  }
  const seqs = [...current, ...changed.lines.flatMap(({ expenses }) => expenses)].map(({ seq }) => seq);
  await matchAround(unit, {
    lines: [...changed.lines, ...lines],
    expenses: [...(await candidatesBySeq(tx, [...new Set(seqs)])), ...former.map(asCandidate)],
  });
}
