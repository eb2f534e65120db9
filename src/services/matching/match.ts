// Matches lines and expenses, whichever came last, and keeps the flags that follow from that.
import { clearPairs, edgesFrom, type Edge } from "@/domain/cards/pairs";
import { findingOfMatch, mayBePaidByCard } from "@/domain/cards/real-charge";
import type { Finding } from "@/domain/flags/finding";
import { groupBy } from "@/domain/lists/group-by";
import { SYSTEM } from "@/domain/people/actor";
import * as cards from "@/infra/db/card-queries";
import type { Candidate, LineRow } from "@/infra/db/card-queries";
import type { Db } from "@/infra/db/client";
import { companyRow } from "@/infra/db/company-queries";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { insertRows } from "@/infra/db/sql";
import { flagRow } from "../flags/twins";
import { followCharge, link, unlink } from "./link";
import { comparerFor, daysAround } from "./surroundings";

/** What has changed. A line that is gone may be among these. */
interface Changed {
  lines: LineRow[];
  expenses: Candidate[];
}

type Compare = Awaited<ReturnType<typeof comparerFor>>;

const isRefused = (line: LineRow, { id }: Candidate) => line.refused !== "" && line.refused.includes(id);

/** One person's pairs that are new and clear, and all of their expenses that were in question. */
function pairsOf(changed: Changed, all: Changed, { sure, near }: Compare) {
  const byId = new Map(all.lines.map((line) => [line.id, line]));
  const isOpen = (line?: LineRow) =>
    line && !line.setAside && (!line.status || line.status === "rejected" || line.isLoose);
  const open = {
    lines: all.lines.filter(isOpen),
    expenses: all.expenses.filter(
      ({ status, lineId }) => status !== "rejected" && (!lineId || isOpen(byId.get(lineId))),
    ),
  };
  const [ids, seqs] = [new Set(changed.lines.map(({ id }) => id)), new Set(changed.expenses.map(({ seq }) => seq))];
  const start = {
    lines: open.lines.filter(({ id }) => ids.has(id)),
    expenses: open.expenses.filter(({ seq }) => seqs.has(seq)),
  };
  const edges = edgesFrom(start, open, (line, expense) => (isRefused(line, expense) ? undefined : sure(line, expense)));
  // Only an exact amount takes the place of a match that stands.
  const mayStand = ({ line, expense, isExact }: Edge<LineRow, Candidate>) =>
    line.receiptSeq !== expense.seq && (isExact || (!expense.lineId && (!line.status || line.status === "rejected")));
  const pairs = clearPairs(edges).filter(mayStand);
  const displaced = pairs.flatMap(({ line, expense }) => [line, ...[byId.get(expense.lineId ?? "") ?? []].flat()]);
  const touched = [...changed.lines, ...pairs.map(({ line }) => line)];
  // A claim that fits a line which is now taken, free again or gone gains or loses its flag.
  const affected = all.expenses.filter(
    (one) => !one.lineId && one.paidBy === "employee" && touched.some((line) => near(line, one)),
  );
  return { pairs, displaced, affected: [...affected, ...pairs.map(({ expense }) => expense)] };
}

async function surroundingsOf(tx: Db, owners: string[], days: string[], reach: number) {
  const range = daysAround(days, reach);
  const lines = range ? await cards.linesBetween(tx, owners, ...range) : [];
  return { lines, expenses: range ? await cards.candidatesBetween(tx, owners, ...range) : [] };
}

/**
 * A claim is flagged where it fits a line that no sent expense accounts for. So neither a second claim, nor a
 * draft, nor a match with something else hides that the card has paid.
 */
async function refreshCardFlags(tx: Db, seqs: number[], home: string): Promise<void> {
  if (seqs.length === 0) return;
  const expenses = await cards.candidatesBySeq(tx, seqs);
  const own = new Map((await cards.linesOfExpenses(tx, seqs)).map((line) => [line.receiptSeq, line]));
  const claims = expenses.filter(({ seq, paidBy }) => !own.has(seq) && paidBy === "employee");
  const near = await surroundingsOf(
    tx,
    [...new Set(claims.map(({ ownerKey }) => ownerKey))],
    claims.map(({ expenseDate }) => expenseDate),
    1,
  );
  const { sure, near: isNear } = await comparerFor(tx, home, near.lines, near.expenses);
  const [linesOf, bySeq] = [
    groupBy(near.lines, ({ personKey }) => personKey),
    new Map(near.expenses.map((one) => [one.seq, one])),
  ];
  function isAccountedFor(line: LineRow): boolean {
    const expense = bySeq.get(line.receiptSeq ?? 0);
    return Boolean(expense && !["draft", "rejected"].includes(expense.status) && sure(line, expense));
  }
  function findingOf(expense: Candidate): Finding | undefined {
    const line = own.get(expense.seq);
    if (line || expense.paidBy === "company") return line && findingOfMatch(expense, line, home);
    const fitting = linesOf
      .get(expense.ownerKey)
      ?.find((one) => isNear(one, expense) && !isRefused(one, expense) && !isAccountedFor(one));
    return fitting && mayBePaidByCard(fitting);
  }
  const wanted = expenses.flatMap((expense) =>
    [findingOf(expense) ?? []].flat().map((found) => flagRow(expense.seq, found)),
  );
  const stored = await cards.cardFlagsOf(tx, seqs);
  const keyOf = ({ receiptSeq, detail }: { receiptSeq: number; detail: string }) => receiptSeq + detail;
  const [isWanted, isStored] = [new Set(wanted.map(keyOf)), new Set(stored.map(keyOf))];
  const stale = stored.filter((flag) => !isWanted.has(keyOf(flag))).map(({ id }) => id);
  if (stale.length > 0) await tx.flag.deleteMany({ where: { id: { in: stale } } });
  await insertRows(
    tx,
    "Flag",
    wanted.filter((flag) => !isStored.has(keyOf(flag))),
  );
}

/** Without `mayMatch`, only the flags follow. */
export async function matchAround(tx: Db, changed: Changed, mayMatch = true): Promise<void> {
  const [newLines, newExpenses] = [
    groupBy(changed.lines, (one) => one.personKey),
    groupBy(changed.expenses, (one) => one.ownerKey),
  ];
  const owners = [...new Set([...newLines.keys(), ...newExpenses.keys()])].filter((key) => key !== null);
  if (owners.length === 0) return;
  const { homeCurrency: home } = await companyRow(tx);
  const days = [...changed.lines.map(({ date }) => date), ...changed.expenses.map(({ expenseDate }) => expenseDate)];
  const all = await surroundingsOf(tx, owners, days, 2);
  const compare = await comparerFor(tx, home, [...all.lines, ...changed.lines], all.expenses);
  const [lines, expenses] = [groupBy(all.lines, (one) => one.personKey), groupBy(all.expenses, (one) => one.ownerKey)];
  const found = owners.map((key) =>
    pairsOf(
      { lines: newLines.get(key) ?? [], expenses: newExpenses.get(key) ?? [] },
      { lines: lines.get(key) ?? [], expenses: expenses.get(key) ?? [] },
      compare,
    ),
  );
  const displaced = mayMatch ? [...new Set(found.flatMap((one) => one.displaced))] : [];
  await unlink(tx, SYSTEM, displaced);
  if (mayMatch)
    await link(
      tx,
      SYSTEM,
      found.flatMap(({ pairs }) => pairs),
      home,
    );
  const seqs = [
    ...[...changed.expenses, ...found.flatMap(({ affected }) => affected)].map(({ seq }) => seq),
    ...[...changed.lines, ...displaced].flatMap(({ receiptSeq }) => receiptSeq ?? []),
  ];
  await refreshCardFlags(tx, [...new Set(seqs)], home);
}

/** After an expense was changed. False if its owner has no card, so that nothing can have changed. */
export async function matchExpense(tx: Db, row: ExpenseRow): Promise<boolean> {
  if (row.kind !== "receipt" || !(await cards.hasCardLines(tx, row.ownerKey))) return false;
  const lines = await cards.linesOfExpenses(tx, [row.seq]);
  if (lines[0]) await followCharge(tx, row, lines[0], (await companyRow(tx)).homeCurrency);
  await matchAround(tx, { lines, expenses: await cards.candidatesBySeq(tx, [row.seq]) });
  return true;
}

/** A new expense has no match or flag to lose, so only lines near its date can change anything. False if there are none. */
export async function matchNewExpense(tx: Db, row: ExpenseRow): Promise<boolean> {
  const range = daysAround([row.expenseDate], 1);
  if (row.kind !== "receipt" || !range || !(await cards.hasCardLines(tx, row.ownerKey, ...range))) return false;
  await matchAround(tx, { lines: [], expenses: await cards.candidatesBySeq(tx, [row.seq]) });
  return true;
}
