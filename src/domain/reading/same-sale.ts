// Whether two different papers are about one sale, such as a bill and its card slip, or an invoice and its correction.
import { nameSimilarity, wordsOfName } from "../cards/descriptor";
import { MAX_TIP } from "../cards/fit";
import { isLikeMerchant, merchantKey } from "../expenses/merchant";
import { memoizeFor } from "../lists/memoize";
import { isSmall } from "../rates/rough-size";
import type { Paper } from "./combine";
import { traitsOf } from "./paper-kind";
import { differencesOf } from "./same-paper";

const MIN_SIMILARITY = 0.8;
const HEADING_ROWS = 2;
/** A bill and its slip are printed within this time, and one person's two visits are not. */
const MINUTES_TO_PAY = 20;

const headingOf = memoizeFor(({ text }: Paper) => text.split("\n", HEADING_ROWS).map(wordsOfName));

const isNamedOn = (paper: Paper, name: string | null) =>
  name !== null && headingOf(paper).some((row) => nameSimilarity(wordsOfName(name), row) >= MIN_SIMILARITY);

/** A slip prints the name that the bank knows, which may be cut short, and the reader may take another row for it. */
const haveOneSeller = (a: Paper, b: Paper) =>
  isLikeMerchant(merchantKey(a.merchant ?? ""), merchantKey(b.merchant ?? "")) ||
  isNamedOn(a, b.merchant) ||
  isNamedOn(b, a.merchant);

const isEqual = (a?: string | null, b?: string | null) => Boolean(a && b) && Number(a) === Number(b);

const haveOneCurrency = (a: Paper, b: Paper) =>
  !a.currency ||
  !b.currency ||
  a.currency === b.currency ||
  a.details.currencies.includes(b.currency) ||
  b.details.currencies.includes(a.currency);

/** Whether two papers that look alike show two sales, like the fares there and back, or two guests' bills. */
export function areTwoSales(a: Paper, b: Paper, isOneOwner: boolean): boolean {
  const { hasSameLayout, hasSerials, hasOtherSerial, minutesApart } = differencesOf(a, b);
  const [one, other] = [traitsOf(a), traitsOf(b)];
  if (!hasSameLayout || one.isCardSlip !== other.isCardSlip || (one.number && one.number === other.number))
    return false;
  if (a.expenseDate && b.expenseDate && a.expenseDate !== b.expenseDate) return true;
  if (!isOneOwner) return hasOtherSerial || (!hasSerials && Boolean(minutesApart));
  // One misread digit on a second photo must not pass for another sale.
  if (minutesApart === undefined) return hasOtherSerial && [a, b].every(({ details }) => details.source !== "picture");
  return minutesApart > MINUTES_TO_PAY && (hasOtherSerial || !hasSerials);
}

function isPaymentOf(payment: Paper, bill: Paper, isOneOwner: boolean): boolean {
  const [paid, billed] = [traitsOf(payment), traitsOf(bill)];
  const isLike = haveOneSeller(payment, bill);
  const isSlip = paid.isCardSlip && !billed.isCardSlip;
  const isLinked = () => isOneOwner || (differencesOf(payment, bill).minutesApart ?? Infinity) <= MINUTES_TO_PAY;
  if (isEqual(payment.amount, bill.amount))
    return isLike ? !areTwoSales(payment, bill, isOneOwner) : isSlip && isLinked();
  if (isEqual(paid.beforeTip, bill.amount))
    return (
      (isLike && !areTwoSales(payment, bill, isOneOwner)) ||
      (!isLike && (isLinked() || !isSmall(Number(bill.amount), bill.currency)))
    );
  const tip = Number(payment.amount) / Number(bill.amount) - 1;
  return isOneOwner && isLike && isSlip && tip > 0 && tip <= MAX_TIP;
}

export type Relation = "same_sale" | "replaces" | "includes_deposit";

/** How `later` takes in `earlier`, if it does. */
export function relationOf(later: Paper, earlier: Paper, isOneOwner: boolean): Relation | undefined {
  if (
    !later.amount ||
    !earlier.amount ||
    later.details.isRefund !== earlier.details.isRefund ||
    !haveOneCurrency(later, earlier)
  )
    return undefined;
  const [one, other] = [traitsOf(later), traitsOf(earlier)];
  const isNamed = other.number !== undefined && one.refersTo.includes(other.number);
  const isPrepaid = isEqual(one.prepaid, earlier.amount) && (isNamed || other.kind === "deposit");
  // An invoice and the receipt for its payment have one number, and often two dates.
  const hasSameNumber =
    one.number !== undefined &&
    one.number === other.number &&
    (isEqual(later.amount, earlier.amount) || one.kind === "correction");
  if ((isNamed || isPrepaid || hasSameNumber) && haveOneSeller(later, earlier)) {
    if (isPrepaid) return "includes_deposit";
    if (one.kind === "correction") return "replaces";
    if (hasSameNumber || other.kind === "pro_forma") return "same_sale";
  }
  return later.expenseDate && later.expenseDate === earlier.expenseDate && isPaymentOf(later, earlier, isOneOwner)
    ? "same_sale"
    : undefined;
}

/** Index keys, of which two related papers share at least one. `paperKeys` has the one for an equal date and total. */
export function saleKeys(paper: Paper, ownerKey: string): string[] {
  const { expenseDate: date, amount } = paper;
  const { number, refersTo, beforeTip, prepaid } = traitsOf(paper);
  const name = merchantKey(paper.merchant ?? "").slice(0, 4);
  return [
    ...(date
      ? [`o ${date} ${ownerKey}`, ...[amount, beforeTip].flatMap((one) => (one ? `d ${date} ${one}` : []))]
      : []),
    ...[number ?? [], refersTo].flat().map((one) => `i ${name} ${one}`),
    ...(prepaid ? [`a ${name} ${prepaid}`] : []),
    ...(amount && traitsOf(paper).kind === "deposit" ? [`a ${name} ${amount}`] : []),
  ];
}
