import { mkdirSync } from "node:fs";
import { MONTH, approved, close, exportOf, newCompany } from "../support/month-end";
import { rowsOf } from "../support/tables";
import { expect, test } from "../support/test";

test("a backup goes into a folder that holds only a NAS's own entries", async ({ newApp }) => {
  const { app } = await newCompany(newApp);
  for (const name of ["nas/@eaDir", "nas/#recycle", "nas/$RECYCLE.BIN", "used/@eaDir", "used/photos"])
    mkdirSync(`${app.folder}/${name}`, { recursive: true });
  expect((await app.cli(["backup", `${app.folder}/nas`])).code).toBe(0);
  expect((await app.cli(["backup", `${app.folder}/used`])).stderr).toContain("other files");
});

test("a dry run of an import changes nothing, however it is spelt", async ({ newApp }) => {
  const { admin } = await newCompany(newApp);
  for (const flag of ["preview", "dry_run", "dry-run"]) {
    const table = "employee_id,name,email\nnew,Sample New,new@example.com";
    expect((await admin.send("POST", `/people/import?${flag}=true`, table)).body.added).toBe(1);
  }
  expect((await admin.query("people.list")).body).toHaveLength(1);
});

test("a suggested category tells nothing of one or two colleagues", async ({ newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const [ann, merchant, suggested] = [await app.person(), "Sample Clinic", []];
  for (const employee_id of ["a", "a", "b", "c"]) {
    await finance.receipt({ employee_id, merchant, category: "supplies" });
    suggested.push((await ann.patch(`/receipts/${(await ann.draft()).id}`, { merchant })).body.category);
  }
  expect(suggested).toEqual(["other", "other", "other", "supplies"]);
});

test("a cancelled trial run leaves the home currency free", async ({ newApp }) => {
  const { admin, finance } = await newCompany(newApp);
  await approved(finance, "a");
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  expect((await admin.patch("/settings", { home_currency: "EUR" })).body.code).toBe("currency_fixed");
  await close(finance, run, "cancelled");
  expect((await admin.patch("/settings", { home_currency: "EUR" })).status).toBe(200);
  expect((await finance.get(`/pay-runs/${run.id}`)).body.currency).toBe("USD");
});

test("the last admin cannot hand over to someone who cannot sign in", async ({ newApp }) => {
  const { admin, finance } = await newCompany(newApp);
  await finance.receipt({ employee_id: "ghost" });
  await admin.mutate("people.change", { employee_id: "ghost", role: "admin" });
  for (const change of [{ role: "finance" }, { active: false }])
    expect((await admin.mutate("people.change", { employee_id: "root", ...change })).body.code).toBe("last_admin");
  const table = "employee_id,name,email,role\nroot,Sample Root,root@example.com,employee";
  expect((await admin.send("POST", "/people/import", table)).body.detail).toContain("no admin");
  await admin.mutate("people.change", { employee_id: "ghost", email: "ghost@example.com" });
  expect((await admin.mutate("people.change", { employee_id: "root", role: "finance" })).status).toBe(200);
});

test("search finds an amount however it is written, a quoted phrase and a file's name", async ({ app }) => {
  const ann = await app.person();
  const { id } = await ann.receipt(
    { amount: "1247.20", merchant: "BP Blue Heron's Inn" },
    { name: "Rechnung-März.pdf" },
  );
  await ann.receipt({ merchant: "Heron Blue" });
  for (const q of [
    "1247.20",
    "1,247.20",
    "1.247,20",
    "$1247.2",
    '"blue heron"',
    "“Blue Heron” inn",
    "'blue heron'",
    "heron's",
    '"bp"',
    "rechnung-marz.pdf",
  ])
    expect((await ann.get(`/receipts?q=${encodeURIComponent(q)}`)).body, q).toMatchObject([{ id }]);
  await ann.patch(`/receipts/${id}`, { amount: "3" });
  expect((await ann.get("/receipts?q=1247.20")).body).toEqual([]);
});

test("finance moves an expense from a mistyped id to its owner", async ({ newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const [ann, bob, { id }] = [await app.person(), await app.person(), await finance.receipt({ employee_id: "typo" })];
  const moveTo = (caller, employee_id) => caller.patch(`/receipts/${id}`, { employee_id });
  expect((await moveTo(finance, "another typo")).body.fields).toHaveProperty("employee_id");
  expect((await moveTo(finance, ann.id)).body).toMatchObject({ employee_id: ann.id, version: 2 });
  expect((await moveTo(ann, bob.id)).status).toBe(403);
  await moveTo(finance, bob.id);
  expect([(await ann.get(`/receipts/${id}/file`)).status, (await bob.get(`/receipts/${id}/file`)).status]).toEqual([
    404, 200,
  ]);
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("adding a person onto an id that has expenses says so", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp);
  await finance.receipt({ employee_id: "E-7" });
  const said = expect.stringContaining("E-7 already has 1 expense");
  const table = "employee_id,name,email\ne-7,Sample Hire,hire@example.com";
  expect((await admin.send("POST", "/people/import?preview=true", table)).body.notes).toEqual([said]);
  expect((await admin.query("people.inheritance", { employee_id: "e-7" })).body).toEqual([said]);
  const added = await app.cli(
    "user add --employee-id e-7 --email hire@example.com --name Hire --role employee".split(" "),
  );
  expect(added).toMatchObject({ code: 0, stderr: said });
});

test("a payment that came back is paid again once, as it was booked, and is not booked again", async ({ newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const setRate = (rate) => finance.json("POST", "/rates", { date: "2026-02-27", base: "EUR", quote: "USD", rate });
  const makeRun = async () => (await finance.json("POST", "/pay-runs", MONTH)).body;
  const giveBack = (run) => finance.json("POST", `/pay-runs/${run.id}/returns`, { employee_id: "A", note: "Closed" });
  await setRate("1.1");
  const [expense, other] = [
    await approved(finance, "a", { amount: "100", currency: "EUR" }),
    await approved(finance, "b"),
  ];
  const first = await makeRun();
  expect((await giveBack(first)).status).toBe(409);
  await close(finance, first, "paid");
  const booked = (await exportOf(finance, first, "xero")).bytes;
  expect((await Promise.all([giveBack(first), giveBack(first)])).map(({ status }) => status).sort()).toEqual([
    200, 409,
  ]);
  expect(await finance.fresh(expense)).toMatchObject({ paid_at: null, pay_run_id: null, payout: null });
  expect((await finance.setStatus(expense, "rejected")).body.code).toBe("in_pay_run");
  for (const [{ id }, action] of [
    [expense, "payment_returned"],
    [other, "paid"],
  ])
    expect((await finance.get(`/receipts/${id}/history`)).body.at(-1).action).toBe(action);

  await setRate("1.2");
  await close(finance, await makeRun(), "cancelled");
  await approved(finance, "a", { amount: "5" });
  const second = await makeRun();
  expect(second.payees).toMatchObject([{ employee_id: "a", total_cents: 11_500 }]);
  expect(rowsOf(await exportOf(finance, second, "xero")).map((row) => row["*UnitAmount"])).toEqual(["5.00"]);
  expect((await exportOf(finance, first, "xero")).bytes).toEqual(booked);
  expect((await makeRun()).code).toBe("nothing_to_pay");
  expect((await app.cli(["verify"])).code).toBe(0);
  await app.data.sql(`UPDATE "Payee" SET "returnedAt" = NULL`);
  expect((await app.cli(["verify"])).stdout).toContain(first.id);
});
