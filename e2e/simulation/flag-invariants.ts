import { groupBy } from "@/domain/lists/group-by";
import { isOpen, RULES } from "@/domain/objections/objection";
import { RULEBOOK } from "@/domain/objections/rulebook";
import { cardObjections } from "./card-invariants";
import { expectSame } from "./same";

const NAMED_FIRST = ["approved", "pending_review", "rejected", "draft"];

/** Of each kind, the five that matter most and those that are answered. */
function twinFlags(expense, { expenses }) {
  const rankOf = ({ otherSeq }) => NAMED_FIRST.indexOf(expenses.find(({ seq }) => seq === otherSeq).status);
  const isAnswered = ({ code, otherSeq }) =>
    expense.flags.some((flag) => flag.code === code && flag.otherSeq === otherSeq && !isOpen(flag));
  const all = RULEBOOK.others(expense, expenses).sort((a, b) => rankOf(a) - rankOf(b));
  const open = groupBy(
    all.filter((one) => !isAnswered(one)),
    ({ code }) => RULES[code].kind,
  );
  return [...all.filter(isAnswered), ...[...open.values()].flatMap((ofKind) => ofKind.slice(0, 5))];
}

/** A decision freezes what the policy said, until the claim itself changes. */
function policyOf({ id, status, claim, submittedAt, billed }, { company, rateFor }, { frozenPolicy }) {
  const isDecided = status === "approved" || status === "rejected";
  if (!isDecided || frozenPolicy.get(id)?.claim !== JSON.stringify(claim)) {
    const dayRate = rateFor(claim.currency, claim.expenseDate);
    const sentAt = new Date(submittedAt ?? Date.now());
    const objections = RULEBOOK.policy(claim, { company, dayRate, sentAt, billed });
    frozenPolicy.set(id, { claim: JSON.stringify(claim), objections });
  }
  return frozenPolicy.get(id).objections;
}

function editsOf({ id, claim, ownerKey, approval }, { history, company }) {
  const entries = history.filter(({ subjectId }) => subjectId === id);
  const sent = entries.findIndex(({ changes }) => changes.status?.to === "pending_review");
  const edits = (sent < 0 ? [] : entries.slice(sent))
    .filter(({ action }) => action === "edited")
    .map(({ actor, changes }) => ({ by: actor, changes }));
  return RULEBOOK.edits(claim, { edits, senderKeys: [ownerKey, approval?.assistantKey], home: company.home_currency });
}

export function checkFlags(facts, memory) {
  for (const expense of facts.expenses) {
    const objections = [
      ...RULEBOOK.papers({ ...expense, ...expense.claim }, expense.billed),
      ...twinFlags(expense, facts),
      ...editsOf(expense, facts),
      ...policyOf(expense, facts, memory),
      ...cardObjections(expense, facts),
    ];
    const wanted = objections.map(({ otherSeq = null, ...objection }) => `${JSON.stringify(objection)} ${otherSeq}`);
    const stored = expense.flags.map(({ detail, otherSeq }) => `${detail} ${otherSeq}`);
    expectSame(stored.sort(), [...new Set(wanted)].sort(), `the flags of expense ${expense.seq}`);
  }
}
