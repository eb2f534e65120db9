import { uniquePdf } from "../support/files";
import { MONTH, close } from "../support/month-end";
import { Mailbox } from "../support/smtp";
import { newTeam } from "../support/team";
import { expect, test } from "../support/test";

const FAR = "2999-01-01";
const holderOf = ({ status, waiting_for: waiting }) => (waiting ? (waiting.employee_id ?? waiting.step) : status);
const decide = async (caller, expense, status = "approved", more = {}) => {
  const { status: code, body } = await caller.patch(`/receipts/${expense.id}/status`, { status, ...more });
  return code === 200 ? holderOf(body) : body.code;
};
const queueOf = async (caller) => (await caller.get("/receipts?waiting_for=me")).body.map(({ id }) => id);
const historyOf = async (caller, { id }) => (await caller.get(`/receipts/${id}/history`)).body;

test("an expense goes to one manager or two, and then to finance", async ({ newApp }) => {
  const { app, ann, max, bea, finance } = await newTeam(newApp, { second_manager_above: "100" });
  const [small, large] = [await ann.receipt({ amount: "100" }), await ann.receipt({ amount: "100.01" })];
  const noRate = await ann.receipt({ amount: "5", currency: "JPY" });
  expect(small.waiting_for).toMatchObject({ step: "manager", employee_id: max.id, name: "Max Sample" });
  expect([(await queueOf(max)).length, await queueOf(bea), await queueOf(finance)]).toEqual([3, [], []]);

  expect([await decide(finance, small), await decide(bea, small), await decide(ann, small)]).toEqual([
    "awaiting_manager",
    "not_found",
    "forbidden",
  ]);
  expect([await decide(max, small), await decide(max, large), await decide(max, noRate)]).toEqual([
    "finance",
    bea.id,
    bea.id,
  ]);
  expect([await decide(max, large), await decide(bea, large), await decide(finance, large)]).toEqual([
    "forbidden",
    "finance",
    "approved",
  ]);
  expect(await queueOf(finance)).toEqual([small.id]);

  expect(await decide(finance, noRate, "approved", { override: true })).toBe("awaiting_manager");
  expect(await decide(finance, noRate, "approved", { override: true, notes: "Bea is ill." })).toBe("approved");
  expect((await historyOf(ann, noRate)).at(-1).changes.ahead_of.to).toContain(bea.id);

  await close(finance, (await finance.json("POST", "/pay-runs", MONTH)).body, "paid");
  const counts = (caller) =>
    Promise.all([true, false].map(async (paid) => (await caller.get(`/receipts?paid=${paid}`)).body.length));
  expect({ ann: await counts(ann), max: await counts(max) }).toEqual({ ann: [1, 2], max: [0, 3] });
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("a change of the money starts the steps again, and a manager can take a decision back", async ({ newApp }) => {
  const { ann, max, finance } = await newTeam(newApp);
  const expense = await ann.receipt();
  const edit = async (change) => holderOf((await ann.patch(`/receipts/${expense.id}`, change)).body);
  await decide(max, expense);
  expect(await edit({ description: "Lunch" })).toBe("finance");
  for (const change of [
    { amount: "19" },
    { currency: "EUR" },
    { charged: "21" },
    { paid_by: "company" },
    { lines: [{ amount: "19", personal: true }] },
  ])
    expect([await edit(change), await decide(max, expense)]).toEqual([max.id, "finance"]);
  expect(holderOf((await ann.addFile(expense)).body)).toBe(max.id);

  expect([await decide(max, expense), await decide(max, expense, "pending_review")]).toEqual(["finance", max.id]);
  expect([await decide(max, expense, "rejected"), await decide(finance, expense)]).toEqual([
    "rejected",
    "awaiting_manager",
  ]);
  expect([await decide(max, expense, "pending_review"), await decide(finance, expense, "rejected")]).toEqual([
    max.id,
    "rejected",
  ]);
  expect([await decide(max, expense, "pending_review"), await decide(ann, expense, "pending_review")]).toEqual([
    "forbidden",
    max.id,
  ]);
});

test("a date whose rate lifts an expense over the threshold brings in the second manager", async ({ newApp }) => {
  const { ann, max, bea, finance } = await newTeam(newApp, { second_manager_above: "500" });
  for (const [date, rate] of [
    ["2026-02-02", "0.4"],
    ["2026-02-27", "0.6"],
  ])
    await finance.json("POST", "/rates", { date, base: "NZD", quote: "USD", rate });
  const expense = await ann.receipt({ amount: "1000", currency: "NZD", expense_date: "2026-02-02" });
  expect(await decide(max, expense)).toBe("finance");
  await ann.patch(`/receipts/${expense.id}`, { expense_date: "2026-02-27" });
  expect(await decide(max, expense)).toBe(bea.id);
});

test("nothing is stranded, and the switch moves nothing back from finance", async ({ newApp }) => {
  const { app, admin, ann, max, bea, set, finance } = await newTeam(newApp);
  const expense = await ann.receipt();
  const holder = async () => holderOf(await finance.fresh(expense));
  await set(max, { active: false });
  expect(await holder()).toBe(bea.id);
  await set(bea, { active: false });
  expect(await holder()).toBe("finance");
  await finance.receipt({ employee_id: "no-address" });
  await set(ann, { manager: "no-address" });
  expect(await holder()).toBe("finance");
  const next = await app.person();
  await set(ann, { manager: next.id.toUpperCase() });
  expect([await holder(), (await set(next, { manager: ann.id })).body.fields.manager]).toEqual([
    next.id,
    expect.stringContaining("circle"),
  ]);

  await admin.patch("/settings", { manager_approval: false });
  expect([await holder(), (await next.get(`/receipts/${expense.id}`)).status]).toEqual(["finance", 404]);
  await admin.patch("/settings", { manager_approval: true });
  await set(next, { manager: max.id });
  expect([await holder(), await decide(finance, expense)]).toEqual(["finance", "approved"]);
});

test("an import names managers in any order, and refuses a circle or a stranger", async ({ newApp }) => {
  const { admin, ann, bea } = await newTeam(newApp);
  const send = (...rows) => admin.send("POST", "/people/import", ["id,name,email,Manager", ...rows].join("\n"));
  expect(
    (
      await send(
        "a,A Sample,a@example.com,B",
        "b,B Sample,b@example.com,c@example.com",
        "c,C Sample,c@example.com,Bea Sample",
      )
    ).status,
  ).toBe(200);
  const managers = Object.fromEntries(
    (await admin.get("/people")).body.map((person) => [person.employee_id, person.manager]),
  );
  expect(managers).toMatchObject({ a: "b", b: "c", c: bea.id });
  for (const [row, why] of [
    [`${bea.id},Bea Sample,${bea.email},${ann.id}`, "circle"],
    ["c,C Sample,c@example.com,c", "own manager"],
    ["c,C Sample,c@example.com,nobody", "There is nobody"],
  ]) {
    const { status, bytes } = await send(row);
    expect([status, bytes.toString()]).toEqual([422, expect.stringContaining(why)]);
  }
});

test("someone who stands in two steps approves once, and never their own", async ({ newApp }) => {
  const { admin, ann, max, bea, set, finance } = await newTeam(newApp, { second_manager_above: "100" });
  await max.patch(`/people/${max.id}`, { stand_in: bea.id, stand_in_until: FAR });
  const large = await ann.receipt({ amount: "500" });
  expect(await decide(bea, large)).toBe("finance");
  expect((await historyOf(ann, large)).at(-1)).toMatchObject({
    actor: bea.id,
    changes: { on_behalf_of: { to: `Max Sample (${max.id})` } },
  });

  await set(max, { stand_in: ann.id, stand_in_until: FAR, role: "finance" });
  const [small, another] = [await ann.receipt(), await ann.receipt({ amount: "600" })];
  expect([await queueOf(ann), await decide(ann, small), await decide(max, small)]).toEqual([
    [],
    "self_approval",
    "approved",
  ]);
  expect([await decide(max, another), await decide(bea, another)]).toEqual([bea.id, "approved"]);

  await admin.patch("/settings", { allow_self_approval: true });
  const own = await max.receipt({ amount: "7" });
  expect(await decide(max, own, "approved", { override: true, notes: "Mine." })).toBe("self_approval");
  expect([await decide(bea, own), await decide(max, own)]).toEqual(["finance", "approved"]);

  await set(bea, { stand_in: ann.id, stand_in_until: "2001-01-01" });
  expect(await decide(ann, await finance.receipt({ employee_id: max.id, amount: "8" }))).toBe("not_found");
});

test("an assistant enters and sends, sees only those, and cannot decide them", async ({ newApp }) => {
  const { app, ann, max, bea, set } = await newTeam(newApp);
  const [helper, fay] = [await app.person(), await app.person("finance")];
  await ann.patch(`/people/${ann.id}`, { assistants: [helper.id, max.id, fay.email] });
  await ann.receipt({ amount: "1" });
  const draft = await helper.receipt({ employee_id: ann.id, draft: "true" });
  expect(await decide(helper, draft, "pending_review")).toBe(max.id);
  expect((await helper.get("/receipts")).body.map(({ id }) => id)).toEqual([draft.id]);
  expect((await historyOf(ann, draft)).map(({ changes }) => changes.on_behalf_of.to)).toEqual(
    Array(2).fill(`Ann Sample (${ann.id})`),
  );

  expect(holderOf(await max.receipt({ employee_id: ann.id, amount: "2" }))).toBe(bea.id);
  const byFinance = await fay.receipt({ employee_id: ann.id, amount: "3" });
  expect([await decide(max, byFinance), await decide(fay, byFinance)]).toEqual(["finance", "self_approval"]);
  await set(ann, { assistants: null });
  expect([(await helper.get("/receipts")).body, (await helper.upload({ employee_id: ann.id })).status]).toEqual([
    [],
    403,
  ]);
});

test("a manager sees no other team's twin and no pay run, and their month stays their own", async ({ newApp }) => {
  const { app, ann, max, finance } = await newTeam(newApp);
  const file = { bytes: uniquePdf() };
  const expense = await ann.receipt({}, file);
  await (await app.person()).receipt({}, file);
  expect([(await max.fresh(expense)).flags, (await max.get("/receipts?flagged=true")).body]).toEqual([[], []]);
  await decide(max, expense);
  await decide(finance, expense);
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  expect(JSON.stringify([await ann.fresh(expense), await historyOf(ann, expense)])).toContain(run.id);
  expect(JSON.stringify([await max.fresh(expense), await historyOf(max, expense)])).not.toContain(run.id);
  expect((await max.get("/reports/monthly?month=2026-02")).body.rows).toEqual([]);
  expect((await max.get("/reports/monthly?month=2026-02&format=csv")).bytes.toString()).not.toContain(ann.id);
});

test("comments go into the history and out by mail, and a manager gets one reminder", async ({ newApp }) => {
  const mailbox = await (await Mailbox.create()).start();
  const { app, ann, max } = await newTeam(newApp, {}, { SMTP_URL: mailbox.url, DIGEST_HOUR: "0" });
  const [expense] = [await ann.receipt(), await ann.receipt({ amount: "2" })];
  const comment = (caller, text) => caller.json("POST", `/receipts/${expense.id}/comments`, { text });
  expect([
    (await comment(max, "Who came?")).status,
    (await comment(ann, "A client.")).status,
    (await comment(ann, " ")).status,
  ]).toEqual([201, 201, 422]);
  expect(await ann.fresh(expense)).toMatchObject({ version: 1, waiting_for: { employee_id: max.id } });
  expect((await historyOf(ann, expense)).at(-1)).toMatchObject({
    action: "commented",
    changes: { comment: { to: "A client." } },
  });

  await app.stop();
  await app.start({ WORKERS: "1" });
  expect((await mailbox.find(ann.email, /comment/)).text).toMatch(/Who came\?[^]*\/my\?id=/);
  expect((await mailbox.find(max.email, /comment/)).text).toMatch(/A client\.[^]*\/review\?id=/);
  expect((await mailbox.find(max.email, /^2 expenses to review/)).text).toContain("/review");
  expect(mailbox.mails.filter(({ subject }) => subject.includes("to review"))).toHaveLength(1);
  expect((await app.cli(["verify"])).code).toBe(0);
  await mailbox.stop();
});
