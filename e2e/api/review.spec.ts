import { CLAIM, uniquePdf } from "../support/files";
import { expect, test } from "../support/test";

const refusal = (status, code) => ({ status, body: { code } });

test("a receipt is rejected, fixed, sent again and approved, and its history tells it all", async ({ app }) => {
  const [employee, finance] = [await app.person(), await app.person("finance")];
  const receipt = await employee.receipt();
  const url = `/receipts/${receipt.id}`;

  expect((await finance.setStatus(receipt, "rejected", { notes: "Wrong amount" })).body).toMatchObject({
    notes: "Wrong amount",
    version: 2,
  });
  expect((await employee.patch(url, { amount: "19,99", version: 2 })).body).toMatchObject({
    amount_cents: 1999,
    status: "rejected",
  });
  expect((await employee.setStatus(receipt, "pending_review", { notes: "Fixed" })).body.notes).toBeNull();
  const approved = (await finance.setStatus(receipt, "approved")).body;
  expect(await finance.setStatus(receipt, "approved", { notes: "Again" })).toMatchObject({
    status: 200,
    body: approved,
  });
  expect(await employee.patch(url, { amount: "99" })).toMatchObject(refusal(409, "not_editable"));

  expect((await employee.get(`${url}/history`)).body).toMatchObject([
    {
      actor: employee.id,
      action: "uploaded",
      at: receipt.created_at,
      changes: { amount_cents: { from: null, to: 1845 } },
    },
    { actor: finance.id, action: "rejected", changes: { notes: { from: null, to: "Wrong amount" } } },
    { actor: employee.id, action: "edited", changes: { amount_cents: { from: 1845, to: 1999 } } },
    { actor: employee.id, action: "submitted", changes: { comment: { to: "Fixed" } } },
    { actor: finance.id, action: "approved", changes: { status: { from: "pending_review", to: "approved" } } },
  ]);
});

test("of reviewers who act on the same version, one wins and the rest are told who", async ({ app }) => {
  const finance = await app.person("finance", "Sample Reviewer");
  const receipt = await (await app.person()).receipt();
  const answers = await Promise.all(
    ["approved", "rejected", "approved", "rejected"].map((status) =>
      finance.setStatus(receipt, status, { version: 1 }),
    ),
  );

  const told = answers.filter(({ status }) => status !== 200);
  expect(told).toMatchObject(
    Array(3).fill({ status: 409, body: { code: "stale", detail: expect.stringContaining("Sample Reviewer") } }),
  );
  expect((await finance.get(`/receipts/${receipt.id}/history`)).body).toHaveLength(2);
});

test("nobody decides their own receipt until an admin allows it, and then history marks it", async ({ newApp }) => {
  const app = await newApp.running();
  const admin = await app.admin();
  const receipt = await admin.receipt();
  for (const status of ["approved", "rejected"])
    expect(await admin.setStatus(receipt, status)).toMatchObject(refusal(403, "self_approval"));

  await admin.patch("/settings", { allow_self_approval: true });
  expect((await admin.setStatus(receipt, "approved")).status).toBe(200);
  expect((await admin.get(`/receipts/${receipt.id}/history`)).body[1].changes.self_approval.to).toBe(true);
  const employee = await app.person();
  expect((await employee.setStatus(await employee.receipt(), "approved")).status).toBe(403);
});

test("one of two copies can be approved; the other needs an override and a note", async ({ app }) => {
  const bytes = uniquePdf();
  const copies = [
    await (await app.person()).receipt({}, { bytes }),
    await (await app.person()).receipt({ amount: "7" }, { bytes }),
  ];
  const answers = await Promise.all(copies.map((copy) => app.service.setStatus(copy, "approved")));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);

  const second = copies[answers.findIndex(({ status }) => status === 409)];
  for (const half of [{ override: true }, { notes: "Split bill" }, { override: true, notes: " " }]) {
    expect(await app.service.setStatus(second, "approved", half)).toMatchObject(refusal(409, "duplicate"));
  }
  expect((await app.service.setStatus(second, "approved", { override: true, notes: "Split bill" })).status).toBe(200);
});

test("a draft is private, is sent only when complete, and can be deleted only if never sent", async ({ app }) => {
  const [employee, finance] = [await app.person(), await app.person("finance")];
  const draft = await app.service.draft({ employee_id: employee.id });
  const url = `/receipts/${draft.id}`;
  expect(draft).toMatchObject({ status: "draft", merchant: null, amount_cents: null, expense_date: null });
  expect(
    await Promise.all([employee, app.service, finance].map(async (caller) => (await caller.get(url)).status)),
  ).toEqual([200, 200, 404]);
  expect(Object.keys((await employee.setStatus(draft, "pending_review")).body.fields)).toEqual(Object.keys(CLAIM));

  await employee.patch(url, CLAIM);
  expect(await app.service.setStatus(draft, "approved")).toMatchObject(refusal(409, "invalid_transition"));
  expect((await employee.setStatus(draft, "pending_review")).status).toBe(200);
  expect((await finance.setStatus(draft, "draft")).status).toBe(403);
  expect((await employee.setStatus(draft, "draft")).status).toBe(200);
  expect(await employee.send("DELETE", url)).toMatchObject(refusal(409, "not_deletable"));

  const unsent = await employee.draft();
  expect((await employee.send("DELETE", `/receipts/${unsent.id}`)).status).toBe(204);
  expect((await employee.get(`/receipts/${unsent.id}`)).status).toBe(404);
  expect(await app.data.files()).not.toContain(unsent.stored_path);
});

test("an edit keeps the amount's value across currencies, and refuses what it cannot set", async ({ app }) => {
  const employee = await app.person();
  const url = `/receipts/${(await employee.receipt({ amount: "15.00" })).id}`;
  expect((await employee.patch(url, { currency: "jpy" })).body).toMatchObject({
    amount_cents: 15,
    currency: "JPY",
    version: 2,
  });
  expect((await employee.patch(url, { currency: "JPY" })).body.version).toBe(2);
  expect((await employee.patch(url, { amount: 19.99, currency: "USD" })).body.amount_cents).toBe(1999);

  for (const [edit, field] of [
    [{ currency: "JPY" }, "amount"],
    [{ merchant: null }, "merchant"],
    [{ status: "approved" }, "status"],
    [{ amount: { cents: 1 } }, "amount"],
    [[], "body"],
  ]) {
    expect(await employee.patch(url, edit)).toMatchObject({
      status: 422,
      body: { fields: { [field]: expect.any(String) } },
    });
  }
  expect(await employee.send("PATCH", url, "{amount")).toMatchObject(refusal(400, "bad_json"));
  expect(await employee.patch(url, { description: "x".repeat(2_000_000) })).toMatchObject(refusal(413, "too_large"));
});

test("deciding many at once reports each alone", async ({ app }) => {
  const [employee, finance] = [await app.person(), await app.person("finance")];
  const receipts = [await employee.receipt(), await finance.receipt(), await employee.receipt()];
  const { body } = await finance.mutate("receipts.setStatuses", {
    changes: receipts.map(({ id }) => ({ id, status: "approved" })),
  });
  expect(body.map((outcome) => outcome.receipt?.status ?? outcome.error.code)).toEqual([
    "approved",
    "self_approval",
    "approved",
  ]);
});
