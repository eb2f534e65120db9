import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { isRefusal } from "@/domain/errors/errors";
import { OPERATOR, SERVICE_KEY } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { newActor } from "../../../e2e/support/services";
import { editExpense } from "../expenses/edit";
import { enterExpense } from "../expenses/enter";
import { getExpense, getHistory } from "../expenses/get";
import { listExpenses } from "../expenses/list";
import { changePerson } from "../people/change";
import { withDuties } from "../people/duties";
import { getPerson } from "../people/list";
import { changeSettings } from "../settings/change";
import { openData } from "../system/open";
import { checkExpenses } from "../verify/expenses";
import { changeStatus } from "./change-status";

const PEOPLE = 7;
const SECOND_ABOVE = 10_000;
const ROLES = [...Array(PEOPLE - 1).fill("employee"), "finance"];

beforeAll(async () => {
  await openData();
  await changeSettings(OPERATOR, { manager_approval: true, second_manager_above: "100" });
});

/** Returns null for a refusal. */
const tried = (work) =>
  Promise.resolve()
    .then(work)
    .catch((error) => (isRefusal(error) ? null : Promise.reject(error)));

const who = fc.nat(PEOPLE - 1);
const which = fc.nat(20);
const amount = fc.constantFrom("5", "100", "100.01", "900");
const status = fc.constantFrom("approved", "approved", "approved", "rejected", "pending_review", "draft");
const act = (kind, weight, values) => ({ weight, arbitrary: fc.record({ kind: fc.constant(kind), who, ...values }) });
const acts = fc.oneof(
  act("manager", 2, { other: fc.option(who) }),
  act("standIn", 2, { other: who, until: fc.constantFrom("2001-01-01", "2999-01-01") }),
  act("assistant", 1, { other: who }),
  act("active", 1, { active: fc.boolean() }),
  act("send", 4, { byAssistant: fc.boolean(), amount, currency: fc.constantFrom("USD", "USD", "JPY") }),
  act("edit", 2, { which, amount }),
  act("move", 3, { which, status }),
  act("decideInTurn", 6, { which, asStandIn: fc.boolean() }),
);

async function newCompany(managers) {
  const keys = [];
  for (const role of ROLES) keys.push((await newActor(role)).key);
  for (const [place, above] of managers.entries())
    if (place + above < PEOPLE) await changePerson(OPERATOR, keys[place], { manager: keys[place + above] });
  const person = (key) => getPerson(OPERATOR, key);
  const actor = async (key) => withDuties(read(), { key, employeeId: key, name: key, role: (await person(key)).role });
  return { keys, person, actor, ids: [] };
}

async function perform({ keys, ids, person, actor }, { kind, who, other, which, ...values }) {
  const key = keys[who];
  const id = ids[which % ids.length];
  const change = (to) => changePerson(OPERATOR, key, to);
  if (kind === "manager") return change({ manager: keys[other] ?? null });
  if (kind === "standIn") return change({ stand_in: keys[other], stand_in_until: values.until });
  if (kind === "assistant") return change({ assistants: [keys[other]] });
  if (kind === "active") return change(values);
  if (kind === "send") {
    const sender = await actor((values.byAssistant && (await person(key)).assistants[0]) || key);
    const claim = {
      merchant: "Sample",
      expense_date: "2026-02-27",
      description: "Lost",
      amount: values.amount,
      currency: values.currency,
    };
    return ids.push((await enterExpense(sender, { kind: "receipt", employee_id: key, ...claim })).expense.id);
  }
  if (!id || !(await person(key)).active) return;
  if (kind === "edit") return editExpense(who % 2 ? SERVICE_KEY : await actor(key), id, values);
  if (kind === "move") return changeStatus(await actor(key), id, values);
  const manager = (await getExpense(SERVICE_KEY, id)).waiting_for?.employee_id;
  const decider = manager && ((values.asStandIn && (await person(manager)).stand_in) || manager);
  return changeStatus(decider ? await actor(decider) : SERVICE_KEY, id, { status: "approved" });
}

/** The managers' approvals that stand, by the history alone: whose step each was, and who gave it. */
async function approvalsOf(id) {
  let standing = [];
  let wasRejected = false;
  for (const { action, actor, changes } of await getHistory(SERVICE_KEY, id)) {
    if (["submitted", "withdrawn"].includes(action) || changes.amount_cents) standing = [];
    else if (action === "manager_approved")
      standing.push({ actor, manager: changes.on_behalf_of?.to.split(" ")[0] ?? actor });
    else if (action === "reopened" && !wasRejected && !changes.status) standing.pop();
    if (changes.status) wasRejected = changes.status.to === "rejected";
  }
  return standing;
}

/** Whether a manager who has not approved could still be asked. It is worked out apart from the code under test. */
async function lacksStep({ person }, expense, standing, last) {
  const needed = expense.currency !== "USD" || expense.amount_cents > SECOND_ABOVE ? 2 : 1;
  if (standing.length >= needed) return false;
  for (
    let key = (await person(standing[0]?.manager ?? expense.employee_id)).manager;
    key;
    key = (await person(key)).manager
  ) {
    const { active, stand_in: standIn } = await person(key);
    if (!active || [expense.employee_id, expense.entered_by].includes(key)) continue;
    const approvers = [...standing.map(({ actor }) => actor), last];
    return !approvers.includes(key) && !approvers.includes(standIn);
  }
  return false;
}

async function expectSound(company) {
  const { keys, ids, person, actor } = company;
  const queues = new Map();
  for (const key of keys) {
    const viewer = await actor(key);
    const listed = async (filter) =>
      (await listExpenses(viewer, { sort: "created_at", limit: 1000, employee_id: keys, ...filter })).items.map(
        ({ id }) => id,
      );
    const opened = [];
    for (const id of ids) if (await tried(() => getExpense(viewer, id))) opened.push(id);
    expect(new Set([...(await listed({})), ...(await listed({ taken_back: true }))])).toEqual(new Set(opened));
    queues.set(key, await listed({ waiting_for: "me" }));
    expect(opened).toEqual(expect.arrayContaining(queues.get(key)));
  }
  for (const id of ids) {
    const {
      waiting_for: waiting,
      employee_id: owner,
      entered_by: assistant,
    } = (await tried(() => getExpense(SERVICE_KEY, id))) ?? {};
    if (waiting?.step !== "manager") continue;
    expect((await person(waiting.employee_id)).active).toBe(true);
    expect([owner, assistant]).not.toContain(waiting.employee_id);
    expect(queues.get(waiting.employee_id)).toContain(id);
  }
}

test(
  "whatever happens to reporting lines, nothing is stranded, skips a step or shows in a list alone",
  { timeout: 300_000 },
  async () => {
    const seen = { approvals: 0, withTwoSteps: 0 };
    const lines = fc.array(fc.integer({ min: 1, max: 2 }), { minLength: PEOPLE, maxLength: PEOPLE });
    const property = fc.asyncProperty(
      lines,
      fc.array(acts, { minLength: 30, maxLength: 45 }),
      async (managers, all) => {
        const company = await newCompany(managers);
        for (const [place, one] of all.entries()) {
          const id = company.ids[one.which % company.ids.length];
          const before = id && (await tried(() => getExpense(SERVICE_KEY, id)));
          const after = await tried(() => perform(company, one));
          if (after?.status === "approved" && before?.status !== "approved") {
            const standing = await approvalsOf(id);
            const last = (await getHistory(SERVICE_KEY, id)).at(-1);
            const asManager = before.waiting_for?.step === "manager" && last.actor !== "SYSTEM";
            const given = asManager
              ? [...standing, { actor: last.actor, manager: before.waiting_for.employee_id }]
              : standing;
            expect(await lacksStep(company, after, given, given.at(-1)?.actor)).toBe(false);
            for (const { actor } of [...given, last])
              expect([after.employee_id, after.entered_by]).not.toContain(actor);
            seen.approvals++;
            if (given.length === 2) seen.withTwoSteps++;
          }
          if (place % 15 === 14) await expectSound(company);
        }
        await expectSound(company);
      },
    );
    await fc.assert(property, { numRuns: 25 });
    expect(Math.min(seen.approvals, seen.withTwoSteps)).toBeGreaterThan(3);
    for await (const finding of checkExpenses()) expect.fail(finding.problem);
  },
);
