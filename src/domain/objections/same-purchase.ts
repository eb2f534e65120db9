// Whether two expenses with different papers, or with none, are for one purchase.
import { MAX_TIP } from "../cards/fit";
import { daysApart } from "../dates/calendar";
import { merchantKey, isLikeMerchant } from "../expenses/merchant";
import { toDecimal } from "../money/money";
import { fromDecimal } from "../money/typed-amount";
import { isSmall } from "../rates/rough-size";
import { agreesWith, type Paper } from "../reading/combine";
import { traitsOf } from "../reading/paper-kind";
import { areTwoSales, relationOf } from "../reading/same-sale";
import { papersOf, type Examined } from "./examined";
import type { Objection } from "./objection";

/** A card's line, and so what people type for it, may be dated this far from the purchase. */
export const MAX_DAYS_TO_CARD = 3;

const namesOf = (expense: Examined) =>
  [expense.merchant, ...papersOf(expense).flatMap(({ merchant }) => merchant ?? [])].map(merchantKey);

const haveLikeMerchant = (a: Examined, b: Examined) =>
  namesOf(a).some((one) => namesOf(b).some((other) => isLikeMerchant(one, other)));

/** Each has its own receipt for its own total, and the receipts are of different sales. */
function areProvenApart(a: Examined, b: Examined): boolean {
  const [own = [], others = []] = [a, b].map((expense) =>
    papersOf(expense).filter((paper) => agreesWith(expense, paper)),
  );
  return (
    own.length > 0 &&
    others.length > 0 &&
    own.every((one) => others.every((other) => areTwoSales(one, other, a.ownerKey === b.ownerKey)))
  );
}

/** The deposit and the balance may each be claimed. The invoice prints both the whole and the balance, which tells them apart. */
function claimsWhole({ amount, currency }: Examined, invoice: Paper, deposit: Paper): boolean {
  const minor = (decimal: string | null) => fromDecimal(decimal ?? "", currency) ?? 0;
  const printed = [
    ...traitsOf(invoice).printed,
    invoice.amount,
    ...invoice.details.alsoTrue.map((other) => other.amount),
  ].map(minor);
  return (
    printed.includes((amount ?? 0) - minor(deposit.amount)) && !printed.includes((amount ?? 0) + minor(deposit.amount))
  );
}

function byPapers(later: Examined, earlier: Examined): Objection | undefined {
  for (const paper of papersOf(later))
    for (const other of papersOf(earlier)) {
      const relation = relationOf(paper, other, later.ownerKey === earlier.ownerKey);
      if (relation === "replaces") return { code: "replaced_invoice" };
      if (relation === "same_sale") return { code: "same_sale" };
      if (relation && claimsWhole(later, paper, other)) return { code: "deposit_twice" };
    }
}

/** Papers tell one day's fare from the next day's. A large amount is seldom paid twice over, so there they do not suffice. */
function isAlsoClaimed(booked: Examined, claim: Examined): boolean {
  if (booked.paidBy !== "company" || claim.paidBy !== "employee" || booked.ownerKey !== claim.ownerKey) return false;
  const tip = (booked.amount ?? 0) / (claim.amount ?? 0) - 1;
  if (booked.currency !== claim.currency || !(tip >= 0 && tip <= MAX_TIP) || claim.isRefund) return false;
  if (!(daysApart(booked.expenseDate, claim.expenseDate) <= MAX_DAYS_TO_CARD) || !haveLikeMerchant(booked, claim))
    return false;
  const size = Number(toDecimal(claim.amount ?? 0, claim.currency));
  return !(areProvenApart(booked, claim) && (tip > 0 || isSmall(size, claim.currency)));
}

/** With `isCopy`, they share a file or a paper, which has a flag of its own. */
export function samePurchase(a: Examined, b: Examined, isCopy: boolean): Objection | undefined {
  const isSameClaim =
    Boolean(a.amount && a.expenseDate) &&
    a.amount === b.amount &&
    a.currency === b.currency &&
    a.expenseDate === b.expenseDate &&
    (isCopy
      ? isLikeMerchant(merchantKey(a.merchant), merchantKey(b.merchant))
      : haveLikeMerchant(a, b) && !areProvenApart(a, b));
  if (isSameClaim) return { code: "same_claim" };
  if (isCopy) return undefined;
  const [older, newer] = a.seq < b.seq ? [a, b] : [b, a];
  const found = byPapers(newer, older) ?? byPapers(older, newer);
  return found ?? (isAlsoClaimed(a, b) || isAlsoClaimed(b, a) ? { code: "also_company_paid" } : undefined);
}
