// Holds an expense against the card lines of everyone.
import { DAYS_LATE, SUGGESTED_DAYS, isWithTip, type Comparer, type Purchase } from "../cards/fit";
import { liveExpenses, NEAR_GAP, isRefused, isMatchedWith, type CardExpense, type MatchedLine } from "../cards/matches";
import { daysApart } from "../dates/calendar";
import { memoizeFor } from "../lists/memoize";
import { sum } from "../money/arithmetic";
import { toDecimal } from "../money/money";
import { fromDecimal } from "../money/typed-amount";
import { isSmall } from "../rates/rough-size";
import type { Found } from "../reading/combine";
import type { Charge } from "../statements/statement";
import { datesOf } from "./evidence";
import type { Objection } from "./objection";
import { MAX_DAYS_TO_CARD } from "./same-purchase";

export interface CardClaim extends CardExpense {
  papers: Pick<Found, "merchant" | "expenseDate" | "amount" | "currency">[];
}

export interface CardFacts {
  compare: Comparer;
  /** Its own lines, its owner's of those weeks, and anyone's of its amount. More do no harm. */
  lines: MatchedLine[];
  /** Its owner's claims of those weeks that have no line. */
  claims: CardClaim[];
}

/** More amounts than these would add up to anything, and take long to try. */
const MAX_PARTS = 10;

export const MAX_DAYS_TO_EQUAL_LINE = 3 * SUGGESTED_DAYS;

const shown = ({ date, description, amount, currency }: Charge) => ({ date, description, amount, currency });

/** The purchase under each merchant, date and total that was typed or read, since typing another must not hide it. */
export const versionsOf = memoizeFor((claim: CardClaim): Purchase[] => {
  const { papers } = claim;
  if (papers.length === 0) return [claim];
  const merchants = new Set([claim.merchant, ...papers.flatMap(({ merchant }) => merchant ?? [])]);
  const dates = new Set(datesOf(claim.expenseDate, papers));
  const totals = new Map([[`${claim.amount} ${claim.currency}`, { amount: claim.amount, currency: claim.currency }]]);
  for (const paper of papers) {
    const currency = paper.currency ?? claim.currency;
    const amount = (fromDecimal(paper.amount ?? "", currency) ?? 0) * Math.sign(claim.amount);
    if (amount) totals.set(`${amount} ${currency}`, { amount, currency });
  }
  return [...merchants].flatMap((merchant) =>
    [...dates].flatMap((expenseDate) =>
      [...totals.values()].map((total) => ({ ...claim, merchant, expenseDate, ...total })),
    ),
  );
});

/**
 * Neither a draft nor a match with something else accounts for a line, or either would hide that the card has paid. A
 * claim does so only against a `rival` that is no nearer to the line's date. So does a company-paid expense that is days
 * from the line, if the rival is its holder's claim for that very amount: it may be an older paper with a guessed tip.
 */
export function isAccountedFor(line: MatchedLine, { isNamed }: Comparer, rival?: CardClaim): boolean {
  const live = liveExpenses(line);
  const isNear = Math.abs(line.gap) <= Math.abs(line.amount) * NEAR_GAP;
  const isNearest = ({ expenseDate }: CardExpense) =>
    rival !== undefined &&
    versionsOf(rival).every(
      (version) => daysApart(line.date, expenseDate) <= daysApart(line.date, version.expenseDate),
    );
  const isContested = ({ paidBy, expenseDate }: CardExpense) =>
    paidBy === "employee" ||
    (rival?.ownerKey === line.personKey &&
      isForAmountOf(line, rival) &&
      daysApart(line.date, expenseDate) > MAX_DAYS_TO_CARD);
  const accounts = (expense: CardExpense) =>
    expense.status !== "draft" && isNamed(line, expense) && (!isContested(expense) || isNearest(expense));
  return live.length > 0 && isNear && live.every(accounts);
}

/** The sums of every choice among these amounts. */
const subsetSums = (amounts: number[]) =>
  amounts
    .slice(0, MAX_PARTS)
    .reduce((sums, amount) => new Set([...sums, ...[...sums].map((one) => one + amount)]), new Set([0]));

const amountIn = (line: Charge, currency: string) =>
  line.currency === currency ? line.amount : line.originalCurrency === currency ? (line.originalAmount ?? 0) : 0;

const isForAmountOf = (line: Charge, { amount, currency }: CardClaim) =>
  (line.originalAmount ?? line.amount) === amount && (line.originalCurrency ?? line.currency) === currency;

function ownLinesPaying(claim: CardClaim, { compare, lines, claims }: CardFacts): MatchedLine[] {
  const isNamed = (line: MatchedLine, one: CardClaim, days?: number) =>
    daysApart(line.date, one.expenseDate) <= (days ?? SUGGESTED_DAYS) &&
    line.amount * one.amount > 0 &&
    versionsOf(one).some((version) => compare.isNamed(line, version));
  const own = lines.filter((line) => line.personKey === claim.ownerKey && !isRefused(line, claim));
  const named = own.filter((line) => isNamed(line, claim));
  const open = named.filter((line) => !isAccountedFor(line, compare, claim));
  // A draft that was matched by hand tells whose line it is, where the bank's text does not.
  const withNames = (line: MatchedLine) => [
    line,
    ...line.expenses
      .filter(({ status }) => status === "draft")
      .map(({ merchant }) => ({ ...line, description: merchant })),
  ];
  const fitting = own.filter(
    (line) =>
      daysApart(line.date, claim.expenseDate) <= SUGGESTED_DAYS &&
      withNames(line).some((one) => versionsOf(claim).some((version) => compare.near(one, version))) &&
      !isAccountedFor(line, compare, claim),
  );
  if (fitting.length > 0) return fitting;

  const amounts = open.map((line) => amountIn(line, claim.currency));
  const isOneOfSum = (_: MatchedLine, at: number) =>
    amounts[at] !== 0 && subsetSums(amounts.toSpliced(at, 1)).has(claim.amount - (amounts[at] ?? 0));
  const together = open.filter(isOneOfSum);
  if (together.length > 0) return together;

  // A hotel may charge weeks from its bill, and a bill may be paid partly in cash or with more than a tip.
  const isLarge = !isSmall(Number(toDecimal(claim.amount, claim.currency)), claim.currency);
  function isAlike(line: MatchedLine): boolean {
    const isNamedWithin = (days: number) => versionsOf(claim).some((version) => compare.isNamed(line, version, days));
    if (isForAmountOf(line, claim))
      return daysApart(line.date, claim.expenseDate) <= MAX_DAYS_TO_EQUAL_LINE && isNamedWithin(Infinity);
    const share = amountIn(line, claim.currency) / claim.amount;
    return share >= 1 / 2 && share <= 2 && isNamedWithin(1);
  }
  const alike = isLarge ? own.filter((line) => isAlike(line) && !isAccountedFor(line, compare, claim)) : [];
  if (alike.length > 0) return alike;

  // One charge may also be claimed in parts, or be partly entered as company-paid.
  return named.filter((line) => {
    if (!isNamed(line, claim, DAYS_LATE) || (line.gap === 0 && !open.includes(line))) return false;
    const parts = claims.filter(
      (other) =>
        other.seq !== claim.seq &&
        other.ownerKey === claim.ownerKey &&
        other.status !== "rejected" &&
        other.currency === claim.currency &&
        isNamed(line, other, DAYS_LATE),
    );
    const whole = line.gap !== 0 && line.currency === claim.currency ? line.gap : amountIn(line, claim.currency);
    return subsetSums(parts.map(({ amount }) => amount)).has(whole - claim.amount);
  });
}

/**
 * Many colleagues buy at the same shops, so a colleague's line has to have the very amount. A small amount that the shop
 * has charged more than once is a price, such as a fare, and says nothing about who paid.
 */
function colleaguesLinesPaying(claim: CardClaim, { compare, lines }: CardFacts): MatchedLine[] {
  const { amount, currency, expenseDate } = claim;
  const alike = lines.filter(
    (line) =>
      isForAmountOf(line, claim) &&
      daysApart(line.date, expenseDate) <= SUGGESTED_DAYS &&
      versionsOf(claim).some((version) => compare.isNamed(line, version)),
  );
  if (alike.length > 1 && isSmall(Number(toDecimal(amount, currency)), currency)) return [];
  return alike.filter(
    (line) =>
      line.personKey !== claim.ownerKey &&
      versionsOf(claim).some((version) => daysApart(line.date, version.expenseDate) <= MAX_DAYS_TO_CARD) &&
      !isAccountedFor(line, compare, claim),
  );
}

/** A line proves a tip only if it has the merchant and the date of the paper itself, whatever was typed. */
function lineWithOthersTip(claim: CardClaim, lines: MatchedLine[], { isNamed }: Comparer): MatchedLine | undefined {
  const totals = claim.papers.map(({ amount }) => fromDecimal(amount ?? "", claim.currency) ?? 0);
  if (totals.includes(claim.amount) || sum(totals) === claim.amount) return undefined;
  const tipped = claim.papers
    .filter((_, at) => isWithTip(claim.amount, totals[at] ?? 0))
    .map(({ merchant, expenseDate }) => ({
      ...claim,
      merchant: merchant ?? claim.merchant,
      expenseDate: expenseDate ?? claim.expenseDate,
    }));
  return tipped.length > 0 ? lines.find((line) => !tipped.some((paper) => isNamed(line, paper, DAYS_LATE))) : undefined;
}

export function cardObjections(claim: CardClaim, facts: CardFacts): Objection[] {
  const matched = facts.lines.filter((line) => isMatchedWith(line, claim));
  if (claim.paidBy === "company") {
    if (claim.status === "rejected") return [];
    // A personal part is recovered at the day's rate unless the charge is entered, and its owner would keep the difference.
    const lacksCharge = ({ currency }: MatchedLine) =>
      claim.isSplit && claim.charged === null && currency !== claim.currency;
    const differing = matched.find((line) => line.gap !== 0 || lacksCharge(line));
    const isUnlike = (line: MatchedLine) =>
      daysApart(line.date, claim.expenseDate) > SUGGESTED_DAYS &&
      !versionsOf(claim).some((version) => facts.compare.isNamed(line, version, Infinity));
    if (differing) return [{ code: "card_differs", ...shown(differing) }];
    const unlike = matched.find(isUnlike);
    if (unlike) return [{ code: "card_unlike", ...shown(unlike) }];
    const raising = lineWithOthersTip(claim, matched, facts.compare);
    return raising ? [{ code: "unproven_tip", ...shown(raising) }] : [];
  }
  if (matched[0]) return [{ code: "card_paid", ...shown(matched[0]), isMatched: true }];
  // The count is part of the flag, so that an answer does not cover a line that comes later.
  const withCount = (lines: MatchedLine[]) => lines.length > 1 && { more: lines.length - 1 };
  const own = ownLinesPaying(claim, facts);
  const colleagues = colleaguesLinesPaying(claim, facts);
  return [
    ...(own[0] ? [{ code: "card_paid", ...shown(own[0]), isMatched: false, ...withCount(own) } as const] : []),
    ...(colleagues[0] ? [{ code: "colleague_card", ...shown(colleagues[0]), ...withCount(colleagues) } as const] : []),
  ];
}
