// Finance's reports and bulk actions for a month of card lines.
import { stateOf, liveExpenses, coveredPartOf } from "@/domain/cards/matches";
import { addMonths } from "@/domain/dates/calendar";
import { conflict } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import { allocate, sum } from "@/domain/money/arithmetic";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { WITHOUT_RECEIPT, wordsOf } from "@/domain/statements/words";
import { lineById, pageOfLines, type LineFilter, type LineRow } from "@/infra/db/card-queries";
import { read, write } from "@/infra/db/client";
import { expensesBySeq } from "@/infra/db/expense-rows";
import { typedLinesOf } from "@/infra/db/line-queries";
import { canSendMail } from "@/infra/mail";
import { inSlices, readInSlices, SLICE } from "@/infra/slices";
import { presentExpense } from "../expenses/present";
import { queueMail } from "../mail/outbox";
import { missingReceiptsMail } from "../mail/templates";
import { writeAndSettle } from "../settle/settle";
import { setAside } from "./change";
import { eachLine } from "./list";

const MAX_CLAIMED = 100;

/** Returns why an unmatched line needs no receipt, if its description shows a fee or a repayment. */
function noReceiptReason(line: LineRow) {
  if (stateOf(line) !== "missing") return undefined;
  const reason = line.amount < 0 ? "repayment" : "fee";
  return WITHOUT_RECEIPT[reason].test(wordsOf(line.description)) ? reason : undefined;
}

async function personalPartOf(line: LineRow, covered: number): Promise<number> {
  const expenses = liveExpenses(line);
  if (covered === 0 || !expenses.some(({ isSplit }) => isSplit)) return 0;
  const linesOf = await typedLinesOf(read(), expenses);
  const ofExpenses = allocate(
    covered,
    expenses.map(({ amount, charged }) => charged ?? amount),
  );
  return sum(
    expenses.flatMap(({ seq }, at) => {
      const lines = linesOf(seq);
      const shares =
        lines.length === 0
          ? []
          : allocate(
              ofExpenses[at] ?? 0,
              lines.map(({ amount }) => amount),
            );
      return shares.filter((_, place) => lines[place]?.personal);
    }),
  );
}

/** Returns each card's subtotals for the month, which add up to its total. */
export async function cardMonth(actor: Actor, month: string) {
  requirePermission(actor, "manage:cards");
  const blank = ({ employeeId, name, card, currency }: LineRow) => ({
    ...{ employee_id: employeeId, employee_name: name, card, currency, line_count: 0, open_count: 0, claimed_count: 0 },
    ...{ matched_cents: 0, personal_cents: 0, missing_cents: 0, credit_cents: 0, set_aside_cents: 0, total_cents: 0 },
  });
  const cards = new Map<string, ReturnType<typeof blank>>();
  let withoutReceipt = 0;
  for await (const line of eachLine({ month })) {
    const key = `${line.personKey} ${line.card} ${line.currency}`;
    const state = stateOf(line);
    const card = cards.get(key) ?? blank(line);
    cards.set(key, card);
    card.line_count++;
    if (state === "claimed") card.claimed_count++;
    card.total_cents += line.amount;
    const covered = coveredPartOf(line);
    const personal = await personalPartOf(line, covered);
    card.personal_cents += personal;
    card.matched_cents += covered - personal;
    if (line.setAside && state !== "unsent") card.set_aside_cents += line.amount - covered;
    else if (covered !== line.amount || state === "missing") {
      card[line.amount < 0 ? "credit_cents" : "missing_cents"] += line.amount - covered;
      card.open_count++;
      if (noReceiptReason(line)) withoutReceipt++;
    }
  }
  const { compare } = new Intl.Collator("en");
  const sorted = [...cards.values()].sort(
    (a, b) => compare(a.employee_name ?? "", b.employee_name ?? "") || compare(a.card, b.card),
  );
  return { cards: sorted, fees_and_repayments: withoutReceipt };
}

/**
 * Returns submitted claims that a company card seems to have paid, including those already reimbursed. It covers the
 * previous month too, because a card line may be dated a month after its expense.
 */
export async function claimsPaidByCard(actor: Actor, month: string) {
  requirePermission(actor, "manage:cards");
  const flags = await read().flag.findMany({
    where: {
      kind: "company_card",
      OR: [{ review: null }, { review: "seen" }],
      receipt: { status: { in: ["pending_review", "approved"] }, expenseMonth: { in: [addMonths(month, -1), month] } },
    },
    orderBy: { receiptSeq: "desc" },
    select: { receiptSeq: true },
    take: MAX_CLAIMED,
  });
  const rows = await expensesBySeq(
    read(),
    flags.map(({ receiptSeq }) => receiptSeq),
  );
  return rows
    .sort((a, b) => Number(!a.payRunId) - Number(!b.payRunId) || b.seq - a.seq)
    .map((row) => presentExpense(actor, row));
}

const linesWith = (filter: LineFilter) => readInSlices<LineRow>((last) => pageOfLines(read(), filter, SLICE, last));

export async function setAsideFees(actor: Actor, month: string): Promise<{ count: number }> {
  requirePermission(actor, "manage:cards");
  let count = 0;
  for await (const some of inSlices((await linesWith({ month, unmatched: true })).filter(noReceiptReason), 50))
    await writeAndSettle(async (unit) => {
      for (const { id } of some) {
        const line = await lineById(unit.tx, id);
        const reason = line && noReceiptReason(line);
        if (reason) await setAside(unit, actor, line, reason).then(() => count++);
      }
    });
  return { count };
}

/** Mails each cardholder the month's purchases that they have sent no receipt for. */
export async function remindHolders(actor: Actor, month: string): Promise<{ count: number }> {
  requirePermission(actor, "manage:cards");
  if (!canSendMail()) throw conflict("no_mail", "No mail server is set up, so no reminder can be sent.");
  const lacking = (await linesWith({ month, open: true, spent: true })).filter((line) => !noReceiptReason(line));
  const byHolder = groupBy(lacking, ({ personKey }) => personKey ?? "");
  let count = 0;
  for await (const keys of inSlices([...byHolder.keys()], 100))
    await write(async (tx) => {
      const people = await tx.person.findMany({ where: { key: { in: keys }, active: true, email: { not: null } } });
      await queueMail(
        tx,
        people.map((person) => missingReceiptsMail(person, byHolder.get(person.key) ?? [])),
        "whenever",
      );
      count += people.length;
    });
  return { count };
}
