// No purchase is repaid and booked, or repaid twice, or above its paper, unless someone was shown an objection.
import { expect } from "vitest";
import { read } from "@/infra/db/client";
import { shown } from "./cheating";
import { TRUE_PURCHASES } from "./true-purchases";

const cents = (decimal) => Math.round(decimal * 100);
const total = (all, amountOf) => all.reduce((sum, one) => sum + amountOf(one), 0);

/** Nothing can tell which of one person's equal purchases a line is for, and mixing them up costs nobody anything. */
function equalsOf(name) {
  const keyOf = ({ buyer, shop, total }) => [buyer, shop, total].join();
  return Object.keys(TRUE_PURCHASES).filter((other) => keyOf(TRUE_PURCHASES[other]) === keyOf(TRUE_PURCHASES[name]));
}

/** Expenses that share a purchase, directly or through another, are judged together. */
function groupsOf(expenses) {
  let groups = [];
  for (const expense of expenses) {
    const names = expense.files.flatMap(({ originalFilename }) => equalsOf(originalFilename.split(".")[0]));
    const linked = groups.filter((group) => names.some((name) => group.names.has(name)));
    groups = [
      ...groups.filter((group) => !linked.includes(group)),
      {
        names: new Set([...names, ...linked.flatMap((group) => [...group.names])]),
        expenses: [expense, ...linked.flatMap((group) => group.expenses)],
      },
    ];
  }
  return groups;
}

/** A colleague's card is searched only for the very amount, so their tips, rates and split charges are not found. */
const isTraceable = ({ card, total: billed, paid, charges }, expenses) =>
  card && ((billed === paid && !charges) || expenses.every(({ ownerKey }) => ownerKey === card));

/** Returns whether money went wrong, which it did only with an objection shown. */
export async function checkTruth({ expenses, history }) {
  const paidRuns = { liveSeq: { not: null }, run: { status: "paid" } };
  const amounts = async (table) =>
    new Map((await table.findMany({ where: paidRuns })).map((row) => [row.receiptSeq, row]));
  const [payLines, bookings] = [await amounts(read().payLine), await amounts(read().booking)];
  // Whoever undoes a match or answers a flag of a pair has been shown what it was about.
  const isExcused = ({ id, ownerKey }) =>
    shown.has(id) ||
    history.some(
      ({ subjectId, action, actor }) =>
        subjectId === id &&
        ["card_unmatched", "flag_answered"].includes(action) &&
        ![ownerKey, "SYSTEM"].includes(actor),
    );

  let wentWrong = false;
  for (const group of groupsOf(expenses.filter(({ seq }) => payLines.has(seq) || bookings.has(seq)))) {
    const purchases = [...group.names].map((name) => TRUE_PURCHASES[name]);
    const repaid = total(group.expenses, ({ seq }) => Number(payLines.get(seq)?.amount ?? 0));
    const booked = total(group.expenses, ({ seq }) => Number(bookings.get(seq)?.amount ?? 0));
    const cost = total(purchases, ({ paid }) => cents(paid));
    const repayable = total(purchases, (one) => (isTraceable(one, group.expenses) ? 0 : cents(one.paid)));
    if (repaid <= repayable && repaid + booked <= cost) continue;
    wentWrong = true;
    if (!group.expenses.some(isExcused))
      expect.fail(
        `${[...group.names]} cost ${cost}, but ${repaid} was repaid and ${booked} booked for expenses ${group.expenses.map(({ seq }) => seq)}, and nobody was told.`,
      );
  }
  return wentWrong;
}
