import type { CardLine, LineChange } from "@/domain/cards/card-line";
import { withRealCharge } from "@/domain/cards/real-charge";
import { conflict, forbidden, invalid, notFound } from "@/domain/errors/errors";
import { blankClaim } from "@/domain/expenses/claim";
import { changesBetween } from "@/domain/history/history";
import type { Actor } from "@/domain/people/actor";
import { can, canSee, requirePermission } from "@/domain/people/permissions";
import { lineById, type LineRow } from "@/infra/db/card-queries";
import { write, type Db } from "@/infra/db/client";
import { expenseById } from "@/infra/db/expense-rows";
import type { UnitOfWork } from "../changes/unit-of-work";
import { companyOf } from "../company/company";
import { insertExpense } from "../expenses/insert";
import { record } from "../history/record";
import { lineInWords, link, unlink } from "../matching/link";
import { inUnitOfWork } from "../settle/settle";
import { presentLine } from "./list";

async function findLine(db: Db, actor: Actor, id: string): Promise<LineRow> {
  const line = await lineById(db, id);
  if (!line || (line.personKey !== actor.key && !can(actor, "manage:cards"))) throw notFound("card line");
  return line;
}

function requireUnmatched(line: LineRow): void {
  if (line.receiptId && line.status !== "rejected")
    throw conflict("already_matched", "This line has an expense already. Finance can undo that match.");
}

async function match(unit: UnitOfWork, actor: Actor, line: LineRow, receiptId: string): Promise<void> {
  const { tx } = unit;
  if (line.receiptId === receiptId) return;
  const expense = await expenseById(tx, receiptId);
  if (!expense || !canSee(actor, expense)) throw notFound("expense");
  requireUnmatched(line);
  const why =
    expense.ownerKey !== line.personKey
      ? "This expense is not the cardholder's. Finance can move it to them first."
      : expense.kind !== "receipt"
        ? "Mileage and per diem are not paid by card."
        : expense.amount !== 0 && expense.amount < 0 !== line.amount < 0
          ? "One of these is a purchase, and the other a refund."
          : line.amount === 0 && "This line has no amount.";
  if (why) throw invalid({ receipt_id: why });
  if (await tx.cardLine.count({ where: { receiptSeq: expense.seq } }))
    throw conflict("already_matched", "This expense belongs to another line. Finance can undo that match.");
  await unlink(unit, actor, [line]);
  await link(unit, actor, [{ line, expense, isExact: true }]);
  unit.log.lines.push({ ...line, receiptSeq: expense.seq });
}

/** Unmatching a line or setting a purchase aside has the effect of an approval, so the self-approval rule applies. */
async function requireOthersCard(tx: Db, actor: Actor, line: LineRow): Promise<void> {
  const isOwn = [actor.key, ...(actor.makerKeys ?? [])].includes(line.personKey ?? "");
  if (isOwn && can(actor, "manage:cards") && !(await companyOf(tx)).allow_self_approval)
    throw forbidden("You cannot do this on your own card. Ask a colleague in finance.", "self_approval");
}

async function unmatch(unit: UnitOfWork, actor: Actor, line: LineRow): Promise<void> {
  const { tx } = unit;
  requirePermission(actor, "manage:cards");
  if (!line.receiptId) return;
  await requireOthersCard(tx, actor, line);
  unit.isMatchingOn = false;
  await unlink(unit, actor, [line]);
  await tx.cardLine.update({ where: { id: line.id }, data: { refused: `${line.refused} ${line.receiptId}`.trim() } });
}

export async function setAside(unit: UnitOfWork, actor: Actor, line: LineRow, reason: string | null): Promise<void> {
  const { tx } = unit;
  requirePermission(actor, "manage:cards");
  if (reason === line.setAside) return;
  requireUnmatched(line);
  await unlink(unit, actor, [line]);
  await tx.cardLine.update({ where: { id: line.id }, data: { setAside: reason } });
  unit.log.lines.push(line);
  const changes = changesBetween({ set_aside: line.setAside }, { card_line: lineInWords(line), set_aside: reason });
  await record(tx, actor, { subject: "statement", subjectId: line.id, action: "line_set_aside", changes });
}

/** Creates an ordinary expense for a personal purchase, so that a pay run deducts it from what its owner is owed. */
async function markPersonal(unit: UnitOfWork, actor: Actor, line: LineRow): Promise<void> {
  const { tx } = unit;
  requireUnmatched(line);
  if (!line.employeeId || line.amount === 0) throw invalid({ personal: "This line is no purchase of a cardholder." });
  const { home_currency: home } = await companyOf(tx);
  const charge = { ...line, originalAmount: null, originalCurrency: null };
  const base = withRealCharge(blankClaim(home), charge, home, false);
  const claim = {
    ...base,
    merchant: base.merchant || "Company card",
    paidBy: "company" as const,
    description: "Personal, and paid with the company card.",
    lines: [{ amount: line.amount, category: null, project: null, tax: null, personal: true }],
  };
  const sender = { employeeId: line.employeeId, isDraft: false, typedFields: [] };
  const expense = await insertExpense(unit, actor, { ...sender, claim });
  await match(unit, actor, line, expense.id);
}

export function changeLine(actor: Actor, id: string, change: LineChange): Promise<CardLine> {
  return write(async (tx) => {
    const before = await findLine(tx, actor, id);
    if (Object.values(change).filter((value) => value !== undefined).length !== 1)
      throw invalid({ receipt_id: "Give one of receipt_id, set_aside and personal." });
    if (change.set_aside && before.amount > 0) await requireOthersCard(tx, actor, before);
    await inUnitOfWork(tx, (unit) => {
      if (change.personal) return markPersonal(unit, actor, before);
      if (change.set_aside !== undefined) return setAside(unit, actor, before, change.set_aside);
      return typeof change.receipt_id === "string"
        ? match(unit, actor, before, change.receipt_id)
        : unmatch(unit, actor, before);
    });
    return presentLine(await findLine(tx, actor, id));
  });
}
