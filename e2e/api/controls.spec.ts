import { uniquePdf } from "../support/files";
import { IBANS, MONTH, approved, close, exportOf, newCompany } from "../support/month-end";
import { Mailbox } from "../support/smtp";
import { expect, test } from "../support/test";

test("what was sent and taken back stays open to finance, and its file is known again", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp);
  const [ann, bob, bytes] = [await app.person(), await app.person(), uniquePdf()];
  const first = await ann.receipt({}, { bytes });
  await finance.setStatus(first, "rejected");
  for (const status of ["pending_review", "draft"]) await ann.setStatus(first, status);
  const { items } = (await admin.query("audit.list", { subject_id: first.id })).body;
  expect(items.map(({ action }) => action)).toEqual(["withdrawn", "submitted", "rejected", "uploaded"]);
  const again = await bob.receipt({}, { bytes });
  expect(again.flags).toEqual([]);
  expect((await finance.get("/receipts?flagged=true")).body).toMatchObject([
    { id: again.id, flags: [{ kind: "duplicate_file", receipt_id: first.id, taken_back: true }, {}] },
  ]);
  expect((await finance.get("/receipts?taken_back=true")).body).toMatchObject([{ id: first.id, status: "draft" }]);
  expect((await bob.get("/receipts?taken_back=true")).body).toEqual([]);
  expect((await finance.get(`/receipts/${first.id}/file`)).status).toBe(200);
  expect((await finance.setStatus(first, "pending_review")).body.status).toBe("pending_review");
});

test("a key that you made for a colleague does not decide your own expense", async ({ newApp }) => {
  const { app, admin } = await newCompany(newApp);
  const [own, bob] = [await admin.receipt(), await app.person("admin")];
  const second = app.withKey((await bob.mutate("keys.create", { employee_id: bob.id, label: "again" })).body.key);
  for (const caller of [bob, second])
    for (const status of ["approved", "rejected"])
      expect((await caller.setStatus(own, status)).body.code).toBe("self_approval");
  const fay = await app.person("finance");
  const bobsKeyForFay = app.withKey(
    (await bob.mutate("keys.create", { employee_id: fay.id, label: "third" })).body.key,
  );
  for (const expense of [own, await bob.receipt()])
    expect((await bobsKeyForFay.setStatus(expense, "approved")).body.code).toBe("self_approval");
  expect((await (await app.sessionOf(bob)).setStatus(own, "rejected")).status).toBe(200);
  await admin.patch("/settings", { allow_self_approval: true });
  await bob.setStatus(own, "approved");
  expect((await admin.get(`/receipts/${own.id}/history`)).body.at(-1)).toMatchObject({
    actor: bob.id,
    changes: { self_approval: { to: true }, key_made_by: { to: "root" } },
  });
});

test("with a second person required, nobody approves what they made or raised", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp, { require_second_person: true });
  const [ann, fay] = [await app.person(), await app.person("finance")];
  const split = [{ amount: "10" }, { amount: "8.45", personal: true }];
  for (const [sent, edit, code] of [
    [{}, { amount: "1845" }, "second_person"],
    [{}, { currency: "KWD" }, "second_person"],
    [{ currency: "EUR" }, { expense_date: "2026-02-02" }, "second_person"],
    [{}, { expense_date: "2026-02-02" }, undefined],
    [{ refund: "true" }, { refund: false }, "second_person"],
    [{ paid_by: "company" }, { paid_by: "employee" }, "second_person"],
    [{ lines: JSON.stringify(split) }, { lines: null }, "second_person"],
    [{}, { amount: "10", merchant: "Corrected" }, undefined],
    [{}, { lines: split }, undefined],
  ]) {
    const expense = await ann.receipt(sent);
    expect((await fay.patch(`/receipts/${expense.id}`, edit)).status).toBe(200);
    expect((await fay.setStatus(expense, "approved")).body.code, JSON.stringify(edit)).toBe(code);
    expect((await finance.setStatus(expense, "approved")).status).toBe(200);
  }
  for (const [maker, approver] of [
    [fay, fay],
    [finance, finance],
    [admin, fay],
  ])
    expect((await approver.setStatus(await maker.receipt({ employee_id: ann.id }), "approved")).status).toBe(403);
});

test("a person is told of a key, a password link, a new address and a new account, also at their old address", async ({
  newApp,
}) => {
  const mailbox = await (await Mailbox.create()).start();
  const { app, admin } = await newCompany(newApp, {}, { SMTP_URL: mailbox.url, WORKERS: "1" });
  const ann = await app.person();
  await app.sessionOf(ann);
  await admin.mutate("people.passwordLink", { employee_id: ann.id });
  await admin.mutate("people.change", { employee_id: ann.id, email: "other@example.com" });
  await admin.mutate("people.setBankDetails", { employee_id: ann.id, iban: IBANS[0] });
  for (const subject of [/API key/, /Reset your/, /address was changed/, /bank details/])
    expect((await mailbox.find(ann.email, subject)).text).toContain("Sample Root");
  const notices = (await ann.query("account.notices")).body.map(({ message }) => message);
  expect(notices).toEqual(
    ["bank details", "address", "password", "API key"].map((word) => expect.stringContaining(word)),
  );
  await mailbox.stop();
});

/** A company in euros, where Ann has entered her own account and has one approved expense. */
async function cleanMonth(newApp, company = {}) {
  const made = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0], ...company });
  const { app, finance } = made;
  const ann = await app.person();
  await ann.mutate("people.setBankDetails", { employee_id: ann.id, iban: IBANS[1] });
  const claim = async (fields, who = ann) => (await finance.setStatus(await who.receipt(fields), "approved")).body;
  const preview = async () => (await finance.get("/pay-runs/preview?month=2026-02")).body;
  const warned = async () =>
    (await preview()).warnings.map(({ kind, receipt_id, employee_id }) => [kind, receipt_id ?? employee_id]);
  const makeRun = async (more) => (await finance.json("POST", "/pay-runs", { ...MONTH, ...more })).body;
  return { ...made, ann, first: await claim(), claim, preview, warned, makeRun };
}

test("a clean run has no warning, and a diverted account has three", async ({ newApp }) => {
  const { app, admin, finance, claim, warned, makeRun } = await cleanMonth(newApp);
  expect(await warned()).toEqual([]);
  const bob = await app.person();
  await claim({ amount: "7" }, bob);
  expect(await warned()).toEqual([["no_account", bob.id]]);
  await admin.mutate("people.change", { employee_id: bob.id, active: false, email: "mine@example.com" });
  for (const employee_id of ["root", bob.id])
    await admin.mutate("people.setBankDetails", { employee_id, iban: IBANS[2] });
  expect(await warned()).toEqual(["account_changed", "shared_account", "inactive"].map((kind) => [kind, bob.id]));

  expect((await makeRun({ exclude: ["mistyped"] })).fields).toHaveProperty("exclude");
  const run = await makeRun({ exclude: [bob.id.toUpperCase()] });
  expect(run).toMatchObject({ total_cents: 1845, warnings: [], held: [{ employee_id: bob.id, code: "excluded" }] });
  expect((await exportOf(finance, run, "sepa")).status).toBe(200);
  await close(finance, await makeRun(), "paid");
  await approved(finance, bob.id);
  expect((await warned()).map(([kind]) => kind)).not.toContain("account_changed");
});

test("a slipped rate, one's own rate and a limit that it breaks are warned of", async ({ newApp }) => {
  const { app, finance, claim, preview, warned } = await cleanMonth(newApp, { category_limits: { other: "100" } });
  const fay = await app.person("finance");
  await fay.mutate("people.setBankDetails", { employee_id: fay.id, iban: IBANS[2] });
  const { id } = await claim({ amount: "50000", currency: "KRW" }, fay);
  const setRate = async (caller, rate) =>
    (await caller.json("POST", "/rates", { date: "2026-02-27", base: "EUR", quote: "KRW", rate })).body;
  expect((await setRate(fay, "1.710")).warning).toContain("about 1800 KRW");
  expect(await warned()).toEqual(["unusual_rate", "own_rate", "over_limit"].map((kind) => [kind, id]));
  expect(await setRate(finance, "1710")).not.toHaveProperty("warning");
  expect(await preview()).toMatchObject({
    warnings: [],
    rates: [{ currency: "KRW", date: "2026-02-27", rate: expect.stringMatching(/^0.000584/) }],
  });

  const days = Array.from({ length: 58 }, (_, day) => new Date(Date.UTC(2026, 0, day + 1)).toISOString().slice(0, 10));
  await fay.send(
    "POST",
    "/rates/import",
    ["date,base,quote,rate", ...days.map((day) => `${day},EUR,KRW,1700`)].join("\n"),
  );
  expect(await warned()).toEqual([["own_rate", id]]);
});

test("twins and one person's doing are warned of, and the history says whether that was acknowledged", async ({
  newApp,
}) => {
  const { app, admin, finance, ann, first, claim, preview, warned, makeRun } = await cleanMonth(newApp);
  const [twin, made, raised] = [
    await claim(),
    await approved(finance, ann.id, { amount: "3" }),
    await ann.receipt({ amount: "4" }),
  ];
  const seen = await preview();
  await admin.patch(`/receipts/${raised.id}`, { amount: "400" });
  await admin.setStatus(raised, "approved");
  expect(await warned()).toEqual([
    ["possible_duplicate", first.id],
    ["possible_duplicate", twin.id],
    ["one_person", made.id],
    ["one_person", raised.id],
  ]);
  expect((await makeRun({ acknowledge: seen.warnings_id })).code).toBe("stale");

  for (const acknowledge of [undefined, (await preview()).warnings_id]) {
    const { warnings } = await preview();
    const run = await makeRun({ acknowledge });
    expect(run.warnings).toEqual(warnings);
    expect((await admin.query("audit.list", { subject_id: run.id })).body.items[0].changes).toMatchObject({
      warnings: { to: ["possible_duplicate: 2", "one_person: 2"] },
      acknowledged: { to: acknowledge !== undefined },
    });
    await close(finance, run, "cancelled");
  }
  expect((await app.cli(["verify"])).code).toBe(0);
  await app.data.sql(`UPDATE "PayRun" SET "checklist" = NULL`);
  expect((await app.cli(["verify"])).code).toBe(1);
});

test("a run made again after its bank file was taken says so", async ({ newApp }) => {
  const { finance, first, warned, makeRun } = await cleanMonth(newApp);
  for (const [format, warnings] of [
    ["xero", []],
    ["sepa", [["was_exported", first.id]]],
  ]) {
    const run = await makeRun();
    await exportOf(finance, run, format);
    expect(Boolean((await close(finance, run, "cancelled")).body.exported_at)).toBe(format === "sepa");
    expect(await warned()).toEqual(warnings);
  }
});
