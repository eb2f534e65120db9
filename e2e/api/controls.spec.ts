import { uniquePdf } from "../support/files";
import { IBANS, newCompany } from "../support/month-end";
import { Mailbox } from "../support/smtp";
import { expect, test } from "../support/test";

test("what was sent and taken back stays in the audit log, and its file is known again", async ({ newApp }) => {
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
});

test("a key that you made for a colleague does not decide your own expense", async ({ newApp }) => {
  const { app, admin } = await newCompany(newApp);
  const [own, bob] = [await admin.receipt(), await app.person("admin")];
  const second = app.withKey((await bob.mutate("keys.create", { employee_id: bob.id, label: "again" })).body.key);
  for (const caller of [bob, second])
    for (const status of ["approved", "rejected"])
      expect((await caller.setStatus(own, status)).body.code).toBe("self_approval");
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
