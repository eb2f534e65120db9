import { dueManager, stepsFor } from "@/domain/approvals/steps";
import { valueForApproval } from "@/domain/expenses/home-value";
import { fromDecimal } from "@/domain/money/typed-amount";
import { expectSame } from "./same";

const RESTARTING_ACTIONS = ["uploaded", "submitted", "file_added"];
const RESTARTING_FIELDS = ["amount_cents", "charged_cents", "currency", "employee_id", "paid_by", "lines"];

/** By the history alone: whether each expense goes to managers, and the threshold that held when it was last routed. */
function termsByExpense({ history }) {
  const now = { manager_approval: false, second_manager_above: null, home_currency: "USD" };
  const terms = new Map();
  for (const { subject, subjectId, action, changes } of history) {
    if (subject === "company") {
      for (const name of Object.keys(now)) if (changes[name]) now[name] = changes[name].to;
      if (changes.manager_approval?.to === false)
        for (const one of terms.values()) if (one.status === "pending_review") one.hasManagers = false;
    }
    if (subject !== "receipt") continue;
    const one = terms.get(subjectId) ?? {};
    terms.set(subjectId, one);
    const restarts =
      RESTARTING_ACTIONS.includes(action) ||
      RESTARTING_FIELDS.some((name) => name in changes) ||
      (one.isAutomatic && changes.status);
    one.currency = changes.currency?.to ?? one.currency;
    const isRevalued = changes.expense_date && one.currency !== now.home_currency;
    if (restarts || isRevalued || changes.status?.to === "pending_review") one.threshold = now.second_manager_above;
    if (restarts) one.hasManagers = now.manager_approval;
    else if (changes.status || changes.expense_date) one.hasManagers &&= now.manager_approval;
    if (changes.status) Object.assign(one, { status: changes.status.to, isAutomatic: changes.automatic });
  }
  return terms;
}

function stepsDue({ claim }, { hasManagers, threshold }, { company: { home_currency: home }, rateFor }) {
  if (!hasManagers) return 0;
  const value = valueForApproval(claim, rateFor(claim.currency, claim.expenseDate), home);
  return stepsFor(value, threshold && fromDecimal(threshold, home));
}

export function checkRouting(facts) {
  const terms = termsByExpense(facts);
  const people = new Map(
    facts.people.map(({ key, managerKey, active, email }) => [key, { managerKey, canDecide: active && email }]),
  );
  for (const expense of facts.expenses) {
    const { seq, id, ownerKey, status, approval = { steps: 0, waitingKey: null } } = expense;
    const steps = status === "pending_review" ? stepsDue(expense, terms.get(id), facts) : approval.steps;
    const waitingKey = status === "pending_review" ? dueManager(ownerKey, { ...approval, steps }, people) : null;
    expectSame(
      [approval.steps, approval.waitingKey],
      [steps, waitingKey],
      `the steps and the manager of expense ${seq}`,
    );
  }
}
