// A sample company that has used every kind of row, flag and history entry.
import { rmSync } from "node:fs";
import path from "node:path";
import { TOTP } from "otpauth";
import { PASSWORD, shiftedClock } from "../support/app";
import { ubl } from "../support/e-invoices";
import { pdf, uniquePdf } from "../support/files";
import { RIDE, message } from "../support/mail";
import { ALLOWANCES, IBANS, MONTH, ROUTING, approved, close, exportOf } from "../support/month-end";
import { Mailbox } from "../support/smtp";
import { expect } from "../support/test";
import { takenAgain, tillPhoto } from "../support/till";

/** A refusal would leave its kind of data out of the fixture unnoticed. */
async function ok(request) {
  const { status, body, bytes } = await request;
  expect(status, bytes.toString()).toBeLessThan(300);
  return body;
}

async function command(app, ...args) {
  const { code, stderr } = await app.cli(args);
  expect(code, stderr).toBe(0);
}

async function restart(app, env) {
  await app.stop();
  await app.start(env);
}

async function makeRun(finance, status, scope = MONTH) {
  const run = await ok(finance.json("POST", "/pay-runs", scope));
  if (status) await ok(close(finance, run, status));
  return run;
}

const jobsDone = (admin) =>
  expect.poll(async () => (await admin.query("jobs.overview")).body.waiting, { timeout: 90_000 }).toBe(0);

/** A run that was paid years ago and is purged but for a returned payment, an erased leaver and a rotated secret. */
async function addPurgedYear(app) {
  await app.start(shiftedClock(-5));
  const [admin, finance, leaver] = [await app.admin(), app.service, await app.person("employee", "Sample Leaver")];
  const company = { company_name: "Sample Company", home_currency: "EUR", iban: IBANS[0], retention_years: 2 };
  await ok(admin.patch("/settings", company));
  await ok(admin.mutate("people.setBankDetails", { employee_id: leaver.id, iban: IBANS[1] }));
  await ok(
    finance.send("POST", `/statements?employee_id=${leaver.id}`, "Date,Description,Debit\n2020-02-03,Shop,1.00"),
  );
  await approved(finance, leaver.id, { expense_date: "2020-01-02" });
  await makeRun(finance, "paid", { month: "2020-01" });
  for (const id of [leaver.id, "returned"]) await approved(finance, id, { expense_date: "2020-02-02" });
  const run = await makeRun(finance, "paid", { month: "2020-02" });
  await ok(finance.json("POST", `/pay-runs/${run.id}/returns`, { employee_id: "returned", note: "Closed" }));
  await leaver.draft();
  await ok(admin.patch(`/people/${leaver.id}`, { active: false }));
  await app.stop();
  await command(app, "user", "export", "--employee-id", leaver.id, "leaver.zip");
  rmSync(path.join(app.folder, "leaver.zip"));
  await command(app, "user", "erase", "--employee-id", leaver.id, "--yes");
  await command(app, "purge", "--yes");
  await command(app, "rotate-secret");
}

async function addPeople({ app, admin, mailbox, ann, bob, max, bea, helper }) {
  await app.sessionOf(ann);
  for (const [place, { id }] of [ann, bob].entries())
    await ok(admin.mutate("people.setBankDetails", { employee_id: id, iban: IBANS[place + 1] }));
  for (const [{ id }, iban] of [
    [max, IBANS[1]],
    [bea, IBANS[2]],
    [{ id: "returned" }, IBANS[2]],
  ])
    await ok(admin.mutate("people.setBankDetails", { employee_id: id, iban }));
  const account = { routing_number: ROUTING, account_number: "12345678", account_type: "checking" };
  await ok(helper.mutate("people.setBankDetails", { employee_id: helper.id, ...account }));
  await ok(admin.mutate("people.change", { employee_id: bob.id, name: "Sample Robert" }));
  await ok(admin.mutate("people.passwordLink", { employee_id: bob.id }));
  await ok(admin.mutate("keys.revoke", { id: (await app.person()).keyId }));
  await ok(admin.send("POST", "/people/import", `id,name,email,manager\nnew,Sample New,new@example.com,${max.id}`));
  await app.signIn(ann.email, "a wrong password");

  for (const person of [max, bea]) {
    const session = await app.sessionOf(person);
    const { secret } = await ok(session.mutate("account.startSecondFactor", {}));
    const [code] = await ok(session.mutate("account.finishSecondFactor", { code: new TOTP({ secret }).generate() }));
    await ok(session.mutate("account.confirm", { proof: person === max ? code : PASSWORD }));
  }
  await ok(admin.mutate("people.removeSecondFactor", { employee_id: bea.id }));

  for (const address of ["home@example.com", "unconfirmed@example.com"])
    await ok(ann.mutate("mail.addAddress", { address }));
  const [, token] = /confirm=(\S+)/.exec((await mailbox.find("home@example.com", /Confirm/)).text);
  await ok(ann.mutate("mail.confirmAddress", { token }));
}

/** Runs in each status. A personal part, a booking and a returned payment are left waiting for the next. */
async function addRuns({ finance, ann, bob, max, bea }) {
  await ok(finance.json("POST", "/rates", { date: "2026-02-27", base: "EUR", quote: "JPY", rate: "113.865" }));
  await ok(finance.send("POST", "/rates/import", "date,base,quote,rate\n2026-02-27,EUR,USD,1.25"));
  const partlyPersonal = (amount, personal) => ({
    ...{ paid_by: "company", amount: String(amount) },
    lines: JSON.stringify([{ amount: String(amount - personal) }, { amount: String(personal), personal: true }]),
  });
  const invoice = await pdf([["Sample invoice", "TOTAL 18.45"]]);
  await approved(finance, ann.id, { category: "meals", merchant: "Café 東京" }, { bytes: invoice });
  await approved(finance, ann.id, { amount: "50000", currency: "JPY" });
  await approved(finance, ann.id, { amount: "7", currency: "GBP" });
  await approved(finance, ann.id, partlyPersonal(60, 15));
  await approved(finance, bob.id, { amount: "21" });
  await approved(finance, max.id, partlyPersonal(300, 40));
  const first = await makeRun(finance, "paid");

  await approved(finance, bea.id, partlyPersonal(90, 9));
  const booking = await makeRun(finance);
  await approved(finance, bea.id, { amount: "33", tax: "3", project: "Sample project", trip: "Sample trip" });
  await makeRun(finance, "paid");
  await ok(bob.setStatus(await bob.receipt({}, { bytes: invoice }), "approved", { override: true, notes: "Shared" }));
  const exported = await makeRun(finance);
  await ok(exportOf(finance, exported, "sepa"));
  await ok(close(finance, exported, "cancelled"));
  const { warnings_id: acknowledge } = await ok(finance.get("/pay-runs/preview?month=2026-02"));
  await makeRun(finance, null, { ...MONTH, acknowledge });
  await ok(close(finance, booking, "cancelled"));
  await ok(finance.json("POST", `/pay-runs/${first.id}/returns`, { employee_id: bob.id }));
  await approved(finance, bob.id, { amount: "12.50", currency: "USD", description: "Not yet in a run" });
}

async function addExpenses({ finance, ann }) {
  const photo = await tillPhoto();
  const resent = await ann.receipt({ amount: "81.45" }, { bytes: photo, name: "till.jpg" });
  await ok(finance.setStatus(resent, "rejected", { notes: "The amount is wrong" }));
  await ok(ann.patch(`/receipts/${resent.id}`, { description: "Lunch" }));
  await ok(ann.setStatus(resent, "pending_review", { notes: "Please look again" }));
  await ok(ann.setStatus(await ann.receipt({ expense_date: "2999-01-01" }), "draft"));
  await ok(finance.setStatus(await approved(finance, "unknown-id"), "pending_review"));
  await ok(finance.patch(`/receipts/${(await finance.receipt({ employee_id: "typo" })).id}`, { employee_id: ann.id }));
  await ann.draft({}, { bytes: await takenAgain(photo), name: "again.jpg" });
  await ann.draft({}, { bytes: Buffer.from("%PDF-1.7 and nothing more") });
  await ann.draft({}, { bytes: Buffer.from(ubl()), name: "invoice.xml" });
  await ok(ann.send("DELETE", `/receipts/${(await ann.draft()).id}`));

  const [joined, other] = [await ann.draft({ merchant: "Two pages" }), await ann.draft()];
  await ok(ann.json("POST", `/receipts/${joined.id}/join`, { receipt_ids: [other.id] }));
  const { files } = await ok(ann.addFile(joined));
  await ok(ann.send("DELETE", `/receipts/${joined.id}/files/${files[2].id}`));
  await ann.receipt({ amount: "5", refund: "true" });
  await ann.receipt({ amount: "100", currency: "USD", charged: "99" });
  await ann.receipt({
    amount: "100",
    currency: "CHF",
    charged: "99",
    category: "supplies",
    expense_date: "2010-01-04",
  });

  const journey = { kind: "mileage", expense_date: "2026-02-27", distance: "600", vehicle: "car" };
  const stay = { kind: "per_diem", place: "Sampleland", start: "2026-02-02", end: "2026-02-05" };
  const lost = { kind: "receipt", merchant: "Kiosk", amount: "2", expense_date: "2026-02-03", description: "Lost" };
  for (const entry of [journey, journey, stay, { ...stay, provided: { "2026-02-03": ["lunch"] } }, lost])
    await ok(ann.json("POST", "/receipts", entry));

  for (const mail of [
    { from: ann.email, attachments: [{ filename: "bill.pdf", content: uniquePdf() }] },
    { from: "home@example.com", html: RIDE, text: undefined },
    { from: "stranger@example.com" },
  ])
    await ok(finance.send("POST", "/mail", await message(mail)));
}

async function addCardLines({ finance, ann, bob }) {
  const day = { expense_date: "2026-02-10" };
  await ann.draft({ ...day, merchant: "Luigi's Trattoria", amount: "40" });
  await ann.receipt({ ...day, merchant: "Bean There", amount: "4.50" });
  await ann.receipt({ ...day, merchant: "Noodle Bar", amount: "20", paid_by: "company" });
  await ann.receipt({ ...day, merchant: "Harbor Books", amount: "30" });
  for (const description of ["One", "Two"]) await ann.receipt({ ...day, merchant: "Metro", amount: "3", description });
  const rows = [
    ["LUIGIS TRATTORIA", "48.00"],
    ["BEAN THERE", "4.50"],
    ["NOODLE BAR", "24.00"],
    ["HARBOR BOOKS", "30.00"],
    ["METRO", "3.00"],
    ["ANNUAL FEE", "25.00"],
    ["CINEMA", "11.00"],
  ].map(([text, amount]) => `11/02/2026,4111111111111111,${text},${amount}`);
  const send = (query, some) =>
    ok(finance.send("POST", `/statements?${query}`, ["Date,Card no.,Details,Amount", ...some].join("\n")));
  const { lines } = await send(`employee_id=${ann.id}&date_order=dmy&purchases=positive`, rows);
  await ok(finance.patch(`/card-lines/${lines[3].id}`, { receipt_id: null }));
  await ok(finance.patch(`/card-lines/${lines[5].id}`, { set_aside: "fee" }));
  await ok(ann.patch(`/card-lines/${lines[6].id}`, { personal: true }));
  await ok(finance.json("POST", "/card-holders", { holders: [{ card: "4444", employee_id: bob.id }] }));
  await send("", [rows[0], "12/02/2026,5555555555554444,PARKING,6.00"]);
  await ok(finance.send("DELETE", `/statements/${(await send("", ["13/02/2026,4444,WRONG,1.00"])).id}`));
}

async function addApprovals({ admin, finance, ann, max, bea, helper }) {
  const steps = { manager_approval: true, second_manager_above: "100" };
  await ok(admin.patch("/settings", { ...steps, auto_approve_below: "9", audit_percent: 0 }));
  await ok(admin.patch(`/people/${ann.id}`, { manager: max.id, assistants: [helper.id] }));
  await ok(admin.patch(`/people/${max.id}`, { manager: bea.id, stand_in: helper.id, stand_in_until: "2999-01-01" }));
  for (const [amount, ...decisions] of [
    ["61"],
    ["62", [helper, "approved"]],
    ["63", [max, "rejected"]],
    ["164", [max, "approved"]],
    ["165", [max, "approved"], [bea, "approved"]],
  ]) {
    const expense = await ann.receipt({ amount });
    for (const [decider, status] of decisions) await ok(decider.setStatus(expense, status));
  }
  const entered = await helper.receipt({ employee_id: ann.id, amount: "66" });
  await ok(max.json("POST", `/receipts/${entered.id}/comments`, { text: "Who came?" }));
  await ok(finance.setStatus(entered, "approved", { override: true, notes: "Max is away." }));

  for (const [amount, audit_percent, status] of [
    ["1.10", 0, "approved"],
    ["2.20", 100, "pending_review"],
  ]) {
    await ok(admin.patch("/settings", { audit_percent }));
    const bytes = await pdf([
      ["Sample Kiosk", "2026-02-20", `Water ${amount}`, `TOTAL EUR ${amount}`, `Card ${amount}`],
    ]);
    expect((await ann.read(await ann.receipt({ amount, expense_date: "2026-02-20" }, { bytes }))).status).toBe(status);
  }
}

/** Jobs of each kind are left waiting, and one has failed. The last upload can be sent again under its key. */
async function addWaitingJobs({ app, admin, mailbox, ann }) {
  const gone = { employee_id: "gone", name: "Sample Gone", email: "gone@example.com", role: "employee" };
  await ok(admin.mutate("people.invite", gone));
  await jobsDone(admin);
  await restart(app, { SMTP_URL: mailbox.url });
  await ok(admin.mutate("people.passwordLink", { employee_id: ann.id }));
  await ok(admin.patch("/settings", { max_age_days: 3649 }));
  await restart(app);
  const retry = { fields: { amount: "3,80", currency: "EUR" }, key: "sample-key" };
  return { ...retry, id: (await ann.receipt(retry.fields, { headers: { "idempotency-key": retry.key } })).id };
}

export async function fillCompany(app) {
  await addPurgedYear(app);
  const mailbox = await (await Mailbox.create()).start();
  await app.start({ WORKERS: "1", SMTP_URL: mailbox.url });
  const company = {
    ...{ app, mailbox, admin: await app.admin(), finance: app.service },
    ann: await app.person("employee", "Sample Zoë"),
    bob: await app.person("finance", "Sample Bob"),
    max: await app.person("employee", "Sample Max"),
    bea: await app.person("employee", "Sample Bea"),
    helper: await app.person("employee", "Sample Helper"),
  };
  await ok(
    company.admin.patch("/settings", {
      ...ALLOWANCES,
      ...{ allow_self_approval: true, track_tax: true, company_cards: true, projects: ["Sample project"] },
      ...{ category_limits: { meals: "10" }, max_age_days: 3650, description_required: ["supplies"] },
      ...{ accounts: { meals: "420" }, time_zone: "Europe/Berlin" },
    }),
  );
  for (const add of [addPeople, addRuns, addExpenses, addCardLines, addApprovals]) await add(company);
  const retry = await addWaitingJobs(company);
  await mailbox.stop();
  const { admin, ann, max } = company;
  const keys = Object.entries({ admin, employee: ann, manager: max }).map(([who, { headers }]) => [
    who,
    headers["x-api-key"],
  ]);
  return { keys: Object.fromEntries(keys), email: ann.email, retry };
}
