// Matches card lines and expenses, whichever came last.
import { unambiguousMatches, edgesFrom, type Edge } from "@/domain/cards/pairs";
import { groupBy } from "@/domain/lists/group-by";
import { SYSTEM } from "@/domain/people/actor";
import { hasCardLines, cardLines, candidatesBySeq, type LineRow, type Candidate } from "@/infra/db/card-queries";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { refreshCardFlags } from "./card-flags";
import { unlink, link, followCharge } from "./link";
import { loadComparer, isRefused, surroundingsOf, daysAround } from "./surroundings";

interface Items {
  lines: LineRow[];
  expenses: Candidate[];
}

type Compare = Awaited<ReturnType<typeof loadComparer>>;

const isFree = (line: LineRow) => !line.status || line.status === "rejected";

const isOpen = (line?: LineRow) => line && !line.setAside && (isFree(line) || line.isLoose);

/** One person's pairs that are new and clear. What has changed may be given as it was, since it may have been a rival. */
function pairsOf(changed: Items, all: Items, { sure, near }: Compare) {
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
    line.receiptSeq !== expense.seq && (isExact || (!expense.lineId && isFree(line)));
  const pairs = unambiguousMatches(edges).filter(mayStand);
  const displaced = pairs.flatMap(({ line, expense }) => [line, ...[byId.get(expense.lineId ?? "") ?? []].flat()]);
  const touched = [...changed.lines, ...pairs.map(({ line }) => line)];
  // A claim that fits a line which is now taken, free again or gone gains or loses its flag.
  const affected = all.expenses.filter(
    (one) => !one.lineId && one.paidBy === "employee" && touched.some((line) => near(line, one)),
  );
  return { pairs, displaced, affected: [...affected, ...pairs.map(({ expense }) => expense)] };
}

async function matchAround(unit: UnitOfWork, changed: Items): Promise<void> {
  const changedLines = groupBy(changed.lines, (one) => one.personKey);
  const changedExpenses = groupBy(changed.expenses, (one) => one.ownerKey);
  const owners = [...new Set([...changedLines.keys(), ...changedExpenses.keys()])].filter((key) => key !== null);
  if (owners.length === 0) return;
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
  if (unit.isMatchingOn) {
    await unlink(unit, SYSTEM, [...new Set(found.flatMap(({ displaced }) => displaced))]);
    await link(
      unit,
      SYSTEM,
      found.flatMap(({ pairs }) => pairs),
    );
  }
  const seqs = [...changed.expenses, ...found.flatMap(({ affected }) => affected)].map(({ seq }) => seq);
  await refreshCardFlags(unit, [...new Set(seqs)]);
}

const asCandidate = (row: ExpenseRow): Candidate => ({ ...row, lineId: null });

/** Most people have no card. A new expense has no match or flag to lose, so only lines near its date matter. */
async function mayHaveLines(db: Db, { kind, ownerKey, expenseDate }: ExpenseRow, isNew: boolean): Promise<boolean> {
  const range = isNew ? daysAround([expenseDate], 1) : [];
  return kind === "receipt" && range !== undefined && hasCardLines(db, ownerKey, range[0], range[1]);
}

export async function matchCardLines(unit: UnitOfWork, changed: Changed): Promise<void> {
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
  for (const line of lines) {
    const { row, before, actor = SYSTEM } = current.find(({ seq }) => seq === line.receiptSeq) ?? {};
    // A line stays with its cardholder when its expense is moved.
    if (row?.ownerKey !== line.personKey) await unlink(unit, actor, [{ ...line, draftBefore: null }]);
    else if (before) await followCharge(unit, row, line);
  }
  const seqs = [...current.map(({ seq }) => seq), ...changed.lines.flatMap(({ receiptSeq }) => receiptSeq ?? [])];
  await matchAround(unit, {
    lines: [...changed.lines, ...lines],
    expenses: [...(await candidatesBySeq(tx, [...new Set(seqs)])), ...former.map(asCandidate)],
  });
}
