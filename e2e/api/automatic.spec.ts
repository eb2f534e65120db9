import { ubl } from "../support/e-invoices";
import { MONTH } from "../support/month-end";
import { newTeam } from "../support/team";
import { expect, test } from "../support/test";
import { tillPdf } from "../support/till";

const ON = { auto_approve_below: "50", audit_percent: 0 };

/** Returns a function that sends a true claim for a new paper, and waits until it is read. */
function sender(person) {
  let minute = 0;
  return async (cents, fields = {}) => {
    const bytes = await tillPdf({ cents, number: cents, time: `12:${10 + minute++}` });
    return {
      bytes,
      ...(await person.read(await person.receipt({ amount: (cents / 100).toFixed(2), ...fields }, { bytes }))),
    };
  };
}

test("only a small claim that matches its receipt approves itself", async ({ newApp }) => {
  const { app, ann, finance } = await newTeam(newApp, ON, { WORKERS: "1" });
  const send = sender(ann);
  const small = await send(4999);
  expect(small).toMatchObject({ status: "approved", auto_approved: true, waiting_for: null });
  const draft = await send(1100, { draft: "true" });
  expect([draft.status, (await ann.setStatus(draft, "pending_review")).body.status]).toEqual(["draft", "approved"]);

  const xml = { bytes: Buffer.from(ubl({ total: "20.00" }).replaceAll("EUR", "USD")), name: "a.xml" };
  const others = [
    await send(5000),
    await send(1200, { amount: "10" }),
    await send(1300, { expense_date: "2026-02-26" }),
    await send(1400, { currency: "CAD" }),
    await ann.read(await ann.receipt({ amount: "20", expense_date: "2026-02-17" }, xml)),
  ];
  expect(others.map(({ status }) => status)).toEqual(others.map(() => "pending_review"));
  expect((await finance.get("/receipts?auto_approved=true")).body.map(({ id }) => id)).toEqual([draft.id, small.id]);
  expect((await finance.query("reports.automatic", MONTH)).body).toEqual({ approved: 2, automatic: 2 });

  await ann.receipt({ amount: "49.99" }, { bytes: small.bytes });
  const { warnings } = (await finance.get("/pay-runs/preview?month=2026-02")).body;
  expect(warnings.filter(({ kind }) => kind === "late_flag")).toMatchObject([{ receipt_id: small.id }]);

  expect((await finance.setStatus(draft, "pending_review")).body).toMatchObject({
    auto_approved: false,
    waiting_for: { step: "manager" },
  });
  await ann.setStatus(draft, "draft");
  expect((await ann.setStatus(draft, "pending_review")).body.status).toBe("pending_review");
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("past the month's cap a person decides, and an audit cannot be tried again", async ({ newApp }) => {
  const { admin, ann, max } = await newTeam(newApp, { ...ON, auto_approve_monthly_cap: "60" }, { WORKERS: "1" });
  const send = sender(ann);
  expect([await send(4000), await send(2001), await send(2000)].map(({ status }) => status)).toEqual([
    "approved",
    "pending_review",
    "approved",
  ]);

  await admin.patch("/settings", { audit_percent: 100 });
  const audited = await sender(max)(1500);
  await admin.patch("/settings", { audit_percent: 0 });
  await max.setStatus(audited, "draft");
  const copy = await max.read(await max.receipt({ amount: "15" }, { bytes: audited.bytes }));
  await max.patch(`/receipts/${audited.id}`, { description: "Again" });
  const again = (await max.setStatus(audited, "pending_review")).body;
  expect([audited, copy, again].map(({ status }) => status)).toEqual(Array(3).fill("pending_review"));

  await admin.patch("/settings", { audit_percent: 100 });
  const alone = await sender(max)(1600);
  await admin.patch("/settings", { audit_percent: 0 });
  await max.setStatus(alone, "draft");
  expect((await max.setStatus(alone, "pending_review")).body).toMatchObject({ status: "pending_review", flags: [] });
});
