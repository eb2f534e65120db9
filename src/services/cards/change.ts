import type { CardLine, LineChange } from "@/domain/cards/card-line";
import { liveExpenses } from "@/domain/cards/matches";
import { withRealCharge } from "@/domain/cards/real-charge";
import { conflict, invalid, notFound } from "@/domain/errors/errors";
import { blankClaim } from "@/domain/expenses/claim";
import { changesBetween } from "@/domain/history/history";
import type { Actor } from "@/domain/people/actor";
import { can, canSee, requirePermission } from "@/domain/people/permissions";
import { lineById, cardLines, type LineRow } from "@/infra/db/card-queries";
import { loadComparer } from "@/infra/db/card-surroundings";
import { write, type Db } from "@/infra/db/client";
import { expenseById, type ExpenseRow } from "@/infra/db/expense-rows";
import type { UnitOfWork } from "../changes/unit-of-work";
import { companyOf } from "../company/company";
import { requireNoGain } from "../company/own-favour";
import { insertExpense } from "../expenses/insert";
import { record } from "../history/record";
import { lineInWords, link, unlink, restOf } from "../matching/link";
import { inUnitOfWork } from "../settle/settle";
import { presentLine } from "./list";

async function findLine(db: Db, actor: Actor, id: string): Promise<LineRow> {
  const line = await lineById(db, id);
  if (!line || (line.personKey !== actor.key && !can(actor, "manage:cards"))) throw notFound("card line");
  return line;
}

const isShort = ({ gap, amount }: LineRow) => gap * amount > 0;

function requireRoom(line: LineRow): void {
  if (liveExpenses(line).length > 0 && !isShort(line))
    throw conflict("already_matched", "This line has an expense already. Finance can undo that match.");
}

/** A line takes a further expense, and an expense a further line, only while the parts do not exceed the whole. */
async function requireFit(unit: UnitOfWork, line: LineRow, expense: ExpenseRow, itsLines: LineRow[]): Promise<void> {
  const others = liveExpenses(line);
  if (others.length + itsLines.length === 0) return;
  const partners = [...others, ...itsLines.flatMap(({ expenses }) => expenses)].map(({ seq }) => seq);
  const lines = [line, ...itsLines];
  const { gap } = await loadComparer(unit.tx, (await unit.company()).home_currency, lines, [expense, ...others]);
  const rest = gap(lines, [expense, ...others]) * Math.sign(line.amount);
  if (others.length > 0 && (itsLines.length > 0 || rest < 0 || (await cardLines(unit.tx, partners)).length > 1))
    throw conflict(
      "already_matched",
      "This line has an expense already, and no room for this one. Finance can undo that match.",
    );
  if (itsLines.length > 0 && (rest > 0 || new Set(partners).size > 1 || itsLines[0]?.currency !== line.currency))
    throw conflict(
      "already_matched",
      "This expense belongs to another line, and has no room for this one. Finance can undo that match.",
    );
}

const onlyRejected = (line: LineRow) => ({
  ...line,
  expenses: line.expenses.filter(({ status }) => status === "rejected"),
});

async function match(unit: UnitOfWork, actor: Actor, line: LineRow, receiptId: string): Promise<void> {
  const { tx } = unit;
  if (line.expenses.some(({ id }) => id === receiptId)) return;
  const expense = await expenseById(tx, receiptId);
  if (!expense || !canSee(actor, expense)) throw notFound("expense");
  requireRoom(line);
  const why =
    expense.ownerKey !== line.personKey
      ? "This expense is not the cardholder's. Finance can move it to them first."
      : expense.kind !== "receipt"
        ? "Mileage and per diem are not paid by card."
        : expense.amount !== 0 && expense.amount < 0 !== line.amount < 0
          ? "One of these is a purchase, and the other a refund."
          : line.amount === 0 && "This line has no amount.";
  if (why) throw invalid({ receipt_id: why });
  const itsLines = await cardLines(tx, [expense.seq]);
  await requireFit(unit, line, expense, itsLines);
  await unlink(unit, actor, [onlyRejected(line)]);
  await link(unit, actor, [{ line, expense: { ...expense, lineId: itsLines[0]?.id ?? null }, isLoose: false }]);
  // What a person has put together is not taken apart for a better match.
  await tx.cardMatch.updateMany({
    where: { OR: [{ lineId: line.id }, { receiptSeq: expense.seq }] },
    data: { isLoose: false },
  });
  await tx.cardLine.update({ where: { id: line.id }, data: { setAside: null } });
  unit.log.lines.push(line);
}

/** Unmatching a line or setting a purchase aside has the effect of an approval, so the self-approval rule applies. */
async function requireOthersCard(tx: Db, actor: Actor, line: LineRow): Promise<void> {
  if (can(actor, "manage:cards")) await requireNoGain(tx, actor, [line.personKey], "do this on your own card");
}

async function unmatch(unit: UnitOfWork, actor: Actor, line: LineRow): Promise<void> {
  const { tx } = unit;
  requirePermission(actor, "manage:cards");
  if (line.expenses.length === 0) return;
  await requireOthersCard(tx, actor, line);
  unit.isMatchingOn = false;
  await unlink(unit, actor, [line]);
  const refused = [line.refused, ...line.expenses.map(({ id }) => id)].join(" ").trim();
  await tx.cardLine.update({ where: { id: line.id }, data: { refused, setAside: null } });
}

export async function setAside(unit: UnitOfWork, actor: Actor, line: LineRow, reason: string | null): Promise<void> {
  const { tx } = unit;
  requirePermission(actor, "manage:cards");
  if (reason === line.setAside) return;
  if (reason !== null && line.gap === 0) requireRoom(line);
  await unlink(unit, actor, [onlyRejected(line)]);
  await tx.cardLine.update({ where: { id: line.id }, data: { setAside: reason } });
  unit.log.lines.push(line);
  const changes = changesBetween({ set_aside: line.setAside }, { card_line: lineInWords(line), set_aside: reason });
  await record(tx, actor, { subject: "statement", subjectId: line.id, action: "line_set_aside", changes });
}

/** Creates an ordinary expense for a personal purchase, so that a pay run deducts it from what its owner is owed. */
async function markPersonal(unit: UnitOfWork, actor: Actor, line: LineRow): Promise<void> {
  const { tx } = unit;
  requireRoom(line);
  if (!line.employeeId || line.amount === 0) throw invalid({ personal: "This line is no purchase of a cardholder." });
  const { home_currency: home } = await companyOf(tx);
  const charge = { ...restOf(line), originalAmount: null, originalCurrency: null };
  const base = withRealCharge(blankClaim(home), charge, home, false);
  const claim = {
    ...base,
    merchant: base.merchant || "Company card",
    paidBy: "company" as const,
    description: "Personal, and paid with the company card.",
    lines: [{ amount: charge.amount, category: null, project: null, tax: null, personal: true }],
  };
  const sender = { employeeId: line.employeeId, isDraft: false, typedFields: [] };
  const expense = await insertExpense(unit, actor, { ...sender, claim });
  await match(unit, actor, line, expense.id);
}

export function changeLine(actor: Actor, id: string, change: LineChange): Promise<CardLine> {
  return write(async (tx) => {
    const before = await findLine(tx, actor, id);
    if (Object.values(change).filter((value) => value !== undefined).length !== 1)
      throw invalid({ receipt_id: "Give one of receipt_id, receipt_ids, set_aside and personal." });
    if (change.set_aside && before.amount > 0) await requireOthersCard(tx, actor, before);
    const ids = change.receipt_ids ?? (typeof change.receipt_id === "string" ? [change.receipt_id] : []);
    // Each match is settled before the next, which needs the line's new gap.
    for (const receiptId of ids) {
      const line = await findLine(tx, actor, id);
      await inUnitOfWork(tx, (unit) => match(unit, actor, line, receiptId));
    }
    if (change.personal) await inUnitOfWork(tx, (unit) => markPersonal(unit, actor, before));
    const { set_aside: reason } = change;
    if (reason !== undefined) await inUnitOfWork(tx, (unit) => setAside(unit, actor, before, reason));
    if (change.receipt_id === null) await inUnitOfWork(tx, (unit) => unmatch(unit, actor, before));
    return presentLine(await findLine(tx, actor, id));
  });
}
