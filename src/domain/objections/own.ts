import { payoutOf } from "../approvals/payout";
import { isWithTip } from "../cards/fit";
import { utcDay } from "../dates/calendar";
import { lacksReceipt, type Claim } from "../expenses/claim";
import { fromDecimal } from "../money/typed-amount";
import { evidenceObjections } from "./evidence";
import { papersOf, type ExaminedFile, type Examined } from "./examined";
import type { Objection } from "./objection";
import { paperObjections } from "./paper";

/** Clocks in Kiribati run this far ahead of UTC, and the traveller may be there. */
const EARLIEST_ZONE_MS = 14 * 3_600_000;

function unreadable({ originalFilename, reading }: ExaminedFile, isOneOfSeveral: boolean): Objection[] {
  const isForeign = reading?.details.hasUnknownScript && !reading.amount;
  if (!reading || (!reading.problem && reading.text.trim() && !isForeign)) return [];
  const problem = reading.problem ?? { code: isForeign ? "unknown_script" : "no_text" };
  return [{ code: "unreadable", problem, filename: isOneOfSeveral ? originalFilename : undefined }];
}

/** This is the one way in which what the company paid can pay a person, and nothing shows that they bore the purchase. */
function personalRefund(claim: Claim): Objection[] {
  const amount = payoutOf(claim);
  return claim.paidBy === "company" && amount > 0
    ? [{ code: "personal_refund", amount, currency: claim.currency }]
    : [];
}

/** What the company's card was charged proves a tip that the bill does not show. */
function isTipOnCard({ paidBy, amount, currency }: Claim, billed: number, objection: Objection): boolean {
  if (objection.code !== "other_total" || paidBy !== "company" || amount !== billed) return false;
  return isWithTip(billed, fromDecimal(objection.printed, currency) ?? 0);
}

/** Returns the objections that come from the expense and its own files. `billed` is the sum of its card lines. */
export function ownObjections(expense: Examined, billed: number): Objection[] {
  const { expenseDate, createdAt, files } = expense;
  const papers = papersOf(expense);
  const isAhead = expenseDate > utcDay(new Date(createdAt.getTime() + EARLIEST_ZONE_MS));
  return [
    ...(lacksReceipt(expense, files.length > 0) ? [{ code: "no_receipt" } as const] : []),
    ...(expense.allowance
      ? []
      : [
          ...paperObjections(expense, papers).filter((objection) => !isTipOnCard(expense, billed, objection)),
          ...evidenceObjections(expense, papers),
        ]),
    ...personalRefund(expense),
    ...(isAhead ? [{ code: "future_date", date: expenseDate } as const] : []),
    ...files.flatMap((file) => unreadable(file, files.length > 1)),
  ];
}
