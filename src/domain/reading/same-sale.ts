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
const MAX_KEYS = 25;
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

const overlap = (a: string[], b: string[]) => a.some((one) => b.includes(one));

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
  if (!hasSameLayout || one.isCardSlip !== other.isCardSlip || overlap(one.numbers, other.numbers)) return false;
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
  // A slip may be for a part of its bill, or for more than the bill and a usual tip.
  const share = Number(payment.amount) / Number(bill.amount);
  const isSoon = (differencesOf(payment, bill).minutesApart ?? Infinity) <= MINUTES_TO_PAY;
  const isPart = billed.printed.some((printed) => isEqual(printed, payment.amount));
  if (!isLike || !isSlip) return false;
  // Colleagues who each pay for a lunch get slips and bills of about one amount in the same minutes.
  if (!isOneOwner) return isSoon && share > 1 && share <= 1 + MAX_TIP && !isSmall(Number(bill.amount), bill.currency);
  return isPart || (share > 1 && share <= (isSoon ? 2 : 1 + MAX_TIP));
}

/** An invoice and its reminder or receipt have one invoice number. An order's confirmation and its invoice have one order number. */
function haveOneNumber(a: Paper, b: Paper): boolean {
  const [one, other] = [traitsOf(a), traitsOf(b)];
  const share = Number(a.amount) / Number(b.amount);
  // An order may be invoiced in parts.
  const mayHoldParts = one.numbers.length === 0 && other.numbers.length > 0;
  if (!(share >= 1 && (mayHoldParts || share <= 1 + MAX_TIP))) return false;
  if (one.numbers.length > 0 && other.numbers.length > 0) return overlap(one.numbers, other.numbers);
  return overlap(one.orderNumbers, other.orderNumbers) && !differencesOf(a, b).hasOtherSerial;
}

/** The totals of a file's invoices, which may be several. */
const partsOf = (paper: Paper) =>
  traitsOf(paper).numbers.length > 1 ? paper.details.alsoTrue.map(({ amount }) => amount) : [paper.amount];

const holdsInvoiceOf = (file: Paper, other: Paper) =>
  traitsOf(file).numbers.length > 1 &&
  overlap(traitsOf(file).numbers, traitsOf(other).numbers) &&
  partsOf(file).some((part) => partsOf(other).some((amount) => isEqual(amount, part)));

const mayBeDeposit = (paper: Paper) =>
  traitsOf(paper).kind === "deposit" || !isSmall(Number(paper.amount), paper.currency);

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
  if (holdsInvoiceOf(later, earlier)) return "same_sale";
  const isNamed = overlap(one.refersTo, other.numbers);
  const isPrepaid =
    one.prepaid.some((part) => isEqual(part, earlier.amount)) &&
    Number(earlier.amount) !== Number(later.amount) &&
    mayBeDeposit(earlier);
  const isReplacement =
    one.kind === "correction" && (isNamed || (other.kind !== "correction" && overlap(one.numbers, other.numbers)));
  const isSame = haveOneNumber(later, earlier) || (isNamed && other.kind === "pro_forma");
  if ((isPrepaid || isReplacement || isSame) && haveOneSeller(later, earlier))
    return isPrepaid ? "includes_deposit" : isReplacement ? "replaces" : "same_sale";
  return later.expenseDate && later.expenseDate === earlier.expenseDate && isPaymentOf(later, earlier, isOneOwner)
    ? "same_sale"
    : undefined;
}

/** Index keys, of which two related papers share at least one. `paperKeys` has the one for an equal date and total. */
export function saleKeys(paper: Paper, ownerKey: string): string[] {
  const { expenseDate: date, amount } = paper;
  const { numbers, refersTo, orderNumbers, beforeTip, prepaid } = traitsOf(paper);
  const name = merchantKey(paper.merchant ?? "").slice(0, 4);
  // A short number is used by many sellers.
  const keyOfNumber = (number: string) => (number.length < 6 ? `i ${name} ${number}` : `i ${number}`);
  return [
    ...(date
      ? [`o ${date} ${ownerKey}`, ...[amount, beforeTip].flatMap((one) => (one ? `d ${date} ${one}` : []))]
      : []),
    ...(date && !isSmall(Number(amount), paper.currency) ? [`m ${date} ${name}`] : []),
    ...[...numbers, ...refersTo, ...orderNumbers].map(keyOfNumber),
    ...numbers.flatMap((number) => partsOf(paper).map((part) => `w ${number} ${part}`)).slice(0, MAX_KEYS),
    ...[...prepaid, ...(amount && mayBeDeposit(paper) ? [amount] : [])].map((one) => `a ${name} ${one}`),
  ];
}
