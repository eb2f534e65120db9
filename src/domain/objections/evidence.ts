// Holds the typed date and tax, and the kind of paper, against what was read.
import { payoutOf } from "../approvals/payout";
import { daysApart } from "../dates/calendar";
import type { Claim } from "../expenses/claim";
import { taxOf } from "../expenses/lines";
import { sum } from "../money/arithmetic";
import { fromDecimal } from "../money/typed-amount";
import { roughRate } from "../rates/rough-size";
import { agreesWith, type Paper } from "../reading/combine";
import { traitsOf } from "../reading/paper-kind";
import { VOID_KINDS } from "../reading/reading";
import { relationOf } from "../reading/same-sale";
import type { Objection } from "./objection";

/** A bill may be dated some days from the stay or the journey that it is for. */
export const MAX_DAYS_FROM_PAPER = 7;

const MUCH_STRONGER = 1.8;

/** The papers that show the claimed total or, if none does, all of them. */
function papersBehind(claim: Claim, papers: Paper[]): Paper[] {
  const agreeing = papers.filter((paper) => agreesWith(claim, paper));
  return agreeing.length > 0 ? agreeing : papers;
}

const voidKindOf = (paper: Paper) => VOID_KINDS.find((kind) => kind === traitsOf(paper).kind);

/** A pro forma is harmless beside the real receipt for the same total. */
function voidPaper(claim: Claim, papers: Paper[]): Objection[] {
  const isProven = papers.some((paper) => agreesWith(claim, paper) && !voidKindOf(paper));
  const kind = papersBehind(claim, papers).map(voidKindOf).find(Boolean);
  return kind && !isProven ? [{ code: "void_paper", kind }] : [];
}

/** The claimed invoice is replaced by another of its files, or one file adds up an invoice and its correction. */
function superseded(claim: Claim, papers: Paper[]): Objection[] {
  const isReplaced = (paper: Paper) => {
    const { numbers, refersTo } = traitsOf(paper);
    const isOwnSum =
      numbers.some((number) => refersTo.includes(number)) &&
      numbers.length > 1 &&
      fromDecimal(paper.amount ?? "", claim.currency) === claim.amount;
    return isOwnSum || papers.some((other) => other !== paper && relationOf(other, paper, true) === "replaces");
  };
  const agreeing = papers.filter((paper) => agreesWith(claim, paper));
  return agreeing.length > 0 && agreeing.every(isReplaced) ? [{ code: "superseded" }] : [];
}

const PARTS = [
  ["borne", "paid_less"],
  ["newCharges", "carried_over"],
] as const;

/** The paper says that only a part of its total is for its holder to claim. */
const abovePart = (claim: Claim, papers: Paper[]) =>
  PARTS.flatMap(([trait, code]): Objection[] => {
    const { currency } = claim;
    const part = papersBehind(claim, papers)
      .map((paper) => traitsOf(paper)[trait])
      .find(Boolean);
    const printed = fromDecimal(part ?? "", currency) ?? 0;
    return part && payoutOf(claim) > printed ? [{ code, printed, currency }] : [];
  });

/** One paper that shows the total near the claimed date is enough. Where totals are added up, each has to be near. */
function otherDate(claim: Claim, papers: Paper[]): Objection[] {
  const { expenseDate: claimed } = claim;
  const isSum = !papers.some((paper) => agreesWith(claim, paper));
  const dated = papersBehind(claim, papers).filter(
    ({ expenseDate, amount }) => expenseDate && (amount ?? papers.length === 1),
  );
  const far = dated.filter(
    ({ expenseDate, details }) =>
      !details.unsure.includes("expense_date") && daysApart(expenseDate ?? "", claimed) > MAX_DAYS_FROM_PAPER,
  );
  const printed = far[0]?.expenseDate;
  return claimed && printed && (isSum || far.length === dated.length) ? [{ code: "other_date", printed, claimed }] : [];
}

/** An address can be misjudged, so this objects only where the claimed currency is worth much more. */
function likelyCurrency(claim: Claim, papers: Paper[]): Objection[] {
  const agreeing = papers.filter((paper) => agreesWith(claim, paper));
  const isWeaker = ({ currency, details }: Paper) =>
    currency !== null && details.currencies.length === 0 && (roughRate(claim.currency, currency) ?? 1) > MUCH_STRONGER;
  const likely = agreeing.every(isWeaker) && agreeing[0]?.currency;
  return likely ? [{ code: "likely_currency", likely, currency: claim.currency }] : [];
}

/** A photo's tax is misread too often to object to a correction. Automatic approval needs it to agree all the same. */
function otherTax(claim: Claim, papers: Paper[]): Objection[] {
  const { currency } = claim;
  const taxed = papers.filter(({ details }) => details.tax);
  if (taxed.length === 0 || papers.some(({ details }) => details.source === "picture")) return [];
  const claimed = Math.abs(taxOf(claim) ?? 0);
  const printed = sum([...new Set(taxed.map(({ details }) => fromDecimal(details.tax ?? "", currency) ?? 0))]);
  return claimed > printed ? [{ code: "other_tax", printed, claimed, currency }] : [];
}

export const evidenceObjections = (claim: Claim, papers: Paper[]) => [
  ...voidPaper(claim, papers),
  ...superseded(claim, papers),
  ...abovePart(claim, papers),
  ...otherDate(claim, papers),
  ...likelyCurrency(claim, papers),
  ...otherTax(claim, papers),
];

/** The typed date, and those of its papers that are near enough to raise no objection of their own. */
export const datesOf = (typed: string, papers: Pick<Paper, "expenseDate">[]) => [
  typed,
  ...papers.flatMap(({ expenseDate: day }) => (day && daysApart(day, typed) <= MAX_DAYS_FROM_PAPER ? day : [])),
];
