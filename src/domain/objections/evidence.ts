// Holds the typed date and tax, and the kind of paper, against what was read.
import { daysApart } from "../dates/calendar";
import type { Claim } from "../expenses/claim";
import { taxOf } from "../expenses/lines";
import { sum } from "../money/arithmetic";
import { fromDecimal } from "../money/typed-amount";
import { agreesWith, type Paper } from "../reading/combine";
import { traitsOf } from "../reading/paper-kind";
import { VOID_KINDS } from "../reading/reading";
import type { Objection } from "./objection";

/** A bill may be dated some days from the stay or the journey that it is for. */
export const MAX_DAYS_FROM_PAPER = 7;

/** The papers that show the claimed total or, if none does, all of them. */
export function papersBehind(claim: Claim, papers: Paper[]): Paper[] {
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

function otherDate(claim: Claim, papers: Paper[]): Objection[] {
  const { expenseDate: claimed } = claim;
  const dated = papersBehind(claim, papers).filter(({ expenseDate }) => expenseDate);
  const isFar = ({ expenseDate, details }: Paper) =>
    !details.unsure.includes("expense_date") && daysApart(expenseDate ?? "", claimed) > MAX_DAYS_FROM_PAPER;
  const printed = dated[0]?.expenseDate;
  return claimed && printed && dated.every(isFar) ? [{ code: "other_date", printed, claimed }] : [];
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
  ...otherDate(claim, papers),
  ...otherTax(claim, papers),
];

/** The typed date, and those of its papers that are near enough to raise no objection of their own. */
export const datesOf = (typed: string, papers: Pick<Paper, "expenseDate">[]) => [
  typed,
  ...papers.flatMap(({ expenseDate: day }) => (day && daysApart(day, typed) <= MAX_DAYS_FROM_PAPER ? day : [])),
];
