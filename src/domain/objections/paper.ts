// Checks a claim against what was read from its receipts.
import { fromDecimal } from "../money/typed-amount";
import { decimalPlacesOf } from "../reading/bill";
import {
  sumOfTotals,
  agreesWith,
  matchesReceipt,
  pickTotalReading,
  type Claimed,
  type Paper,
} from "../reading/combine";
import { numbersIn } from "../reading/printed-amounts";
import { relationOf } from "../reading/same-sale";
import type { Objection } from "./objection";

/** A handwritten tip is rarely more than this fraction of the bill. */
const MAX_TIP_SHARE = 0.4;

/** Leaves out each paper that another takes in, such as a bill beside its card slip, so that a sum counts a sale once. */
const distinctSales = (papers: Paper[]) =>
  papers.filter((paper) => !papers.some((other) => other.amount !== paper.amount && relationOf(other, paper, true)));

function otherAmount(claim: Claimed, size: number, papers: Paper[]): Objection[] {
  const { currency } = claim;
  if (papers.some((one) => agreesWith(claim, one)) || matchesReceipt(claim, distinctSales(papers))) return [];
  const minor = (decimal: string | null) => fromDecimal(decimal ?? "", currency) ?? 0;
  const total = pickTotalReading(papers);
  if (!total?.isTotalCertain) {
    const rivals = papers.flatMap(({ details }) => details.rivals.map(minor));
    const isPrinted = papers.some(({ text }) => numbersIn(text, decimalPlacesOf(currency)).map(minor).includes(size));
    // A printed amount above every candidate total is probably the cash tendered, or a price before a discount.
    const most = Math.max(minor(total?.amount ?? null), ...rivals);
    if (rivals.includes(size) || (isPrinted && (size < most || !total))) return [];
    if (!total?.amount) return rivals.length > 0 ? [{ code: "not_on_paper", claimed: size, currency }] : [];
  }
  const tip = size - minor(total.amount);
  const mayBeTip = total.details.hasOpenTip && tip > 0 && tip <= minor(total.amount) * MAX_TIP_SHARE;
  return [
    {
      code: "other_total",
      printed: total.amount ?? "",
      printedIn: total.currency,
      claimed: size,
      currency,
      ...(mayBeTip && { mayBeTip }),
    },
  ];
}

function otherCurrency(claim: Claimed, size: number, papers: Paper[]): Objection[] {
  const allows = ({ details }: Paper) => details.currencies.includes(claim.currency);
  const isConverted = ({ details }: Paper) =>
    details.alsoTrue.some(
      ({ amount, currency }) => currency === claim.currency && fromDecimal(amount, currency) === size,
    );
  // If a bill and a card slip are in different currencies, use the one that shows the claimed amount.
  const agreeing = papers.filter((one) => agreesWith(claim, one));
  const relevant = agreeing.length > 0 ? agreeing : papers;
  const foreign = relevant.findLast(({ details }) => details.currencies.length > 0);
  if (!foreign?.currency || relevant.some(allows) || relevant.some(isConverted)) return [];
  return [
    {
      code: "other_currency",
      printed: foreign.amount,
      printedIn: foreign.currency,
      claimed: size,
      currency: claim.currency,
    },
  ];
}

/** A purchase with its refund attached may be claimed for the net amount. */
function refund({ amount, currency }: Claimed, papers: Paper[]): Objection[] {
  const isPurchase = amount !== null && amount > 0 && amount > sumOfTotals(papers, currency);
  return isPurchase && papers.some(({ details }) => details.isRefund) ? [{ code: "refund_as_purchase" }] : [];
}

export function paperObjections(claim: Claimed, papers: Paper[]): Objection[] {
  const conflicts = papers.flatMap(({ details: { conflict, source } }): Objection[] =>
    conflict ? [{ code: "page_differs", ...conflict, isCode: source === "code" }] : [],
  );
  const size = Math.abs(claim.amount ?? 0);
  if (size === 0) return conflicts;
  const currencies = otherCurrency(claim, size, papers);
  return [
    ...(currencies.length > 0 ? currencies : otherAmount(claim, size, papers)),
    ...refund(claim, papers),
    ...conflicts,
  ];
}
