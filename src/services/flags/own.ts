// The flags that arise from an expense's own papers and edits, and from the company's policy.
import { isDecision } from "@/domain/approvals/status";
import { CLAIM_KEYS } from "@/domain/expenses/fields";
import { sum } from "@/domain/money/arithmetic";
import type { EditFacts } from "@/domain/objections/edits";
import { ruleOf, type Part, type Objection } from "@/domain/objections/objection";
import { needsDayRate, type PolicyFacts } from "@/domain/objections/policy";
import { RULEBOOK } from "@/domain/objections/rulebook";
import { approvalTrail, editsIn } from "@/infra/db/approval-queries";
import { cardLines } from "@/infra/db/card-queries";
import { claimOf } from "@/infra/db/claim-columns";
import { examinerOf } from "@/infra/db/examined-rows";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { Flag } from "@/infra/db/generated/client";
import { rateFinder, type RateFinder } from "@/infra/db/rate-queries";
import { touches, type Fact, type Changed } from "../changes/facts";
import { UnitOfWork } from "../changes/unit-of-work";
import { flagRow, saveFlags, type NewFlag } from "./save";

const CLAIM_OR_PAPERS: Fact[] = [...CLAIM_KEYS, "files", "readings", "billed", "upgrade"];

/** The sum of an expense's card lines, where that can prove its charge or its tip. */
async function billedFor(unit: UnitOfWork, { seq, charged, paidBy }: ExpenseRow): Promise<number> {
  const mayProve = (charged !== null || paidBy === "company") && (await unit.hasCardLines());
  return mayProve ? sum((await cardLines(unit.tx, [seq])).map(({ amount }) => amount)) : 0;
}

export async function policyFactsOf(unit: UnitOfWork, row: ExpenseRow, findRate: RateFinder): Promise<PolicyFacts> {
  const company = await unit.company();
  const claim = claimOf(row);
  const dayRate = needsDayRate(claim, company) ? await findRate(claim.currency, claim.expenseDate) : null;
  return { company, dayRate, sentAt: row.submittedAt ?? new Date(), billed: await billedFor(unit, row) };
}

export async function editFactsOf(
  unit: UnitOfWork,
  { id, ownerKey, approval, submittedAt, version }: ExpenseRow,
): Promise<EditFacts> {
  const trail = submittedAt && version > 1 ? (await approvalTrail(unit.tx, [id])).get(id) : [];
  return {
    edits: editsIn(trail).filter(({ at }) => submittedAt && at > submittedAt),
    senderKeys: [ownerKey, approval?.assistantKey ?? ownerKey],
    home: (await unit.company()).home_currency,
  };
}

export async function flagOwn(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  const changed = await unit.withRows(expenses);
  const findRate = rateFinder(unit.tx, (await unit.company()).home_currency);
  const examine = await examinerOf(
    unit.tx,
    changed.filter((one) => touches(one, CLAIM_OR_PAPERS)).map(({ row }) => row),
  );
  const stored: Flag[] = [];
  const wanted: NewFlag[] = [];
  function replace(row: ExpenseRow, part: Part, objections: Objection[]) {
    stored.push(...row.flags.filter((flag) => ruleOf(flag).part === part));
    wanted.push(...objections.map((objection) => flagRow(row.seq, objection)));
  }
  for (const one of changed) {
    const { row } = one;
    if (touches(one, CLAIM_OR_PAPERS))
      replace(row, "papers", RULEBOOK.papers(examine(row), await billedFor(unit, row)));
    if (touches(one, [...CLAIM_KEYS, "owner", "upgrade"]))
      replace(row, "edits", RULEBOOK.edits(claimOf(row), await editFactsOf(unit, row)));
    // A decided expense keeps what the policy said when its reviewer saw it, until its claim changes.
    if (!isDecision(row.status) || touches(one, CLAIM_KEYS))
      replace(row, "policy", RULEBOOK.policy(claimOf(row), await policyFactsOf(unit, row, findRate)));
  }
  await saveFlags(unit, stored, wanted);
}
