import { overlaps } from "@/domain/allowances/per-diem";
import { isLikeMerchant } from "@/domain/expenses/merchant";
import { ownObjections } from "@/domain/objections/own";
import { policyObjections } from "@/domain/objections/policy";
import { isSamePaper } from "@/domain/reading/same-paper";
import { cardObjections } from "./card-invariants";
import { expectSame } from "./same";

const NAMED_FIRST = ["approved", "pending_review", "rejected", "draft"];

const anyFiles = (a, b, areAlike) => a.files.some((one) => b.files.some((other) => areAlike(one, other)));
const areBoth = (kind, a, b) => a.kind === kind && b.kind === kind && (kind === "receipt" || a.ownerKey === b.ownerKey);

const comparedPapers = new Map();

/** A simulated paper is known by its text, and the comparison is slow. */
function showSamePaper(a, b) {
  if (!a.reading?.pictureHash || !b.reading?.pictureHash || a.checksum === b.checksum) return false;
  const key = a.reading.text + b.reading.text;
  if (!comparedPapers.has(key)) comparedPapers.set(key, isSamePaper(a.reading, b.reading));
  return comparedPapers.get(key);
}

const TWINS = {
  same_file: (a, b) => anyFiles(a, b, (one, other) => one.checksum === other.checksum),
  same_paper: (a, b) => anyFiles(a, b, showSamePaper),
  same_claim: (a, b) =>
    areBoth("receipt", a, b) &&
    ["amount", "currency", "expenseDate"].every((name) => a[name] && a[name] === b[name]) &&
    isLikeMerchant(a.merchantKey, b.merchantKey),
  same_journey: (a, b) =>
    areBoth("mileage", a, b) &&
    a.expenseDate === b.expenseDate &&
    a.claim.allowance.distance === b.claim.allowance.distance,
  same_days: (a, b) => areBoth("per_diem", a, b) && overlaps(a.claim.allowance, b.claim.allowance),
};

const twinFlags = (expense, { expenses }) =>
  Object.entries(TWINS).flatMap(([code, areTwins]) =>
    expenses
      .filter((other) => other !== expense && areTwins(expense, other))
      .sort((a, b) => NAMED_FIRST.indexOf(a.status) - NAMED_FIRST.indexOf(b.status))
      .slice(0, 5)
      .map(({ seq }) => `${JSON.stringify({ code })} ${seq}`),
  );

/** A decision freezes what the policy said, until the claim itself changes. */
function policyOf({ id, status, claim, submittedAt, line }, { company, rateFor }, { frozenPolicy }) {
  const isDecided = status === "approved" || status === "rejected";
  if (!isDecided || frozenPolicy.get(id)?.claim !== JSON.stringify(claim)) {
    const rate = rateFor(claim.currency, claim.expenseDate);
    const objections = policyObjections(claim, rate, new Date(submittedAt ?? Date.now()), company).filter(
      ({ code }) => code !== "unchecked_charge" || line?.amount !== claim.charged,
    );
    frozenPolicy.set(id, { claim: JSON.stringify(claim), objections });
  }
  return frozenPolicy.get(id).objections;
}

export function checkFlags(facts, memory) {
  for (const expense of facts.expenses) {
    const objections = [
      ...ownObjections(expense.claim, new Date(expense.createdAt), expense.files),
      ...policyOf(expense, facts, memory),
      ...cardObjections(expense, facts),
    ];
    const wanted = [
      ...objections.map((objection) => `${JSON.stringify(objection)} null`),
      ...twinFlags(expense, facts),
    ];
    const stored = expense.flags.map(({ detail, otherSeq }) => `${detail} ${otherSeq}`);
    expectSame(stored.sort(), wanted.sort(), `the flags of expense ${expense.seq}`);
  }
}
