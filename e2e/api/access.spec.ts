// Every route and procedure, tried as each kind of caller. The last test fails when one is missing here.
import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { appRouter } from "@/api/trpc/router";
import { PASSWORD } from "../support/app";
import { CLAIM, uniquePdf } from "../support/files";
import { message } from "../support/mail";
import { approved } from "../support/month-end";
import { newTeam } from "../support/team";
import { expect, test } from "../support/test";

// Statuses for: nobody, the owner, another employee, finance, an admin.
// A manager, a stand-in and an assistant are answered as another employee is, but for what `BY_DUTY` lists.
const PUBLIC = [200, 200, 200, 200, 200];
const SIGNED_IN = [401, 200, 200, 200, 200];
const OWNER_AND_FINANCE = [401, 200, 404, 200, 200];
const FINANCE = [401, 403, 403, 200, 200];
const ADMIN = [401, 403, 403, 403, 200];
const DEAD_LINK = [403, 403, 403, 403, 403];
const NO_RUN_MADE = [401, 403, 403, 409, 409];
const NO_PAYEE = [401, 403, 403, 404, 404];
const OWNER_AND_ADMIN = [401, 200, 403, 403, 200];
const THEIR_OWN = [401, 200, 403, 200, 200];
const OWNER_ALONE = [401, 200, 404, 404, 404];
const NOT_BY_KEY = [401, 403, 403, 403, 403];
const NO_SUCH_FLAG = [401, 403, 404, 409, 409];
const DECIDE = [401, 403, 404, 200, 200];

const RATE = { date: "2026-02-27", base: "EUR", quote: "USD", rate: "1.1" };
const ANSWER = { flag_id: "0", note: "Checked." };
const ADVANCE = { kind: "advance", amount: "1" };
const MONTH = { month: "2026-02" };
const newPerson = (id = randomUUID()) => ({
  employee_id: id,
  name: "Sample",
  email: `${id}@example.com`,
  role: "employee",
});
const withReceipt =
  (suffix) =>
  (caller, { receipt }) =>
    caller.get(`/receipts/${receipt.id}${suffix}`);

async function sentByMail(app, owner) {
  const raw = await message({ from: owner.email, attachments: [{ filename: "a.pdf", content: uniquePdf() }] });
  const [draft] = (await app.service.send("POST", "/mail", raw)).body.receipts;
  await owner.patch(`/receipts/${draft.id}`, CLAIM);
  return (await owner.setStatus(draft, "pending_review")).body;
}

const STATEMENT = "Date,Text,Debit\n2020-01-01,Sample Shop,1.00";

const cardLineOf = async (app, owner) =>
  (
    await app.service.send(
      "POST",
      `/statements?employee_id=${owner.id}`,
      STATEMENT.replace("Sample Shop", "Private Clinic"),
    )
  ).body.lines[0];

const REST = {
  "POST /receipts": [[401, 201, 403, 201, 201], (caller, { owner }) => caller.upload({ employee_id: owner.id })],
  "POST /receipts/batch": [
    [401, 200, 403, 200, 200],
    (caller, { owner }) => caller.batch({ "a.pdf": uniquePdf() }, { employee_id: owner.id }),
  ],
  "GET /receipts": [SIGNED_IN],
  "GET /receipts/{id}": [OWNER_AND_FINANCE, withReceipt("")],
  "GET /receipts/{id}/file": [OWNER_AND_FINANCE, withReceipt("/file")],
  "GET /receipts/{id}/preview": [OWNER_AND_FINANCE, withReceipt("/preview")],
  "GET /receipts/{id}/metadata": [OWNER_AND_FINANCE, withReceipt("/metadata")],
  "GET /receipts/{id}/history": [OWNER_AND_FINANCE, withReceipt("/history")],
  "PATCH /receipts/{id}": [
    OWNER_AND_FINANCE,
    (caller, { receipt }) => caller.patch(`/receipts/${receipt.id}`, { amount: "1" }),
  ],
  "PATCH /receipts/{id}/status": [DECIDE, (caller, { receipt }) => caller.setStatus(receipt, "approved")],
  "POST /receipts/{id}/answers": [
    NO_SUCH_FLAG,
    (caller, { receipt }) => caller.json("POST", `/receipts/${receipt.id}/answers`, ANSWER),
  ],
  "DELETE /receipts/{id}": [
    [401, 204, 404, 404, 404],
    (caller, { draft }) => caller.send("DELETE", `/receipts/${draft.id}`),
  ],
  "POST /receipts/{id}/files": [[401, 201, 404, 201, 201], (caller, { receipt }) => caller.addFile(receipt)],
  "GET /receipts/{id}/files/{file_id}": [
    OWNER_AND_FINANCE,
    (caller, { receipt }) => caller.get(`/receipts/${receipt.id}/files/${receipt.files[0].id}`),
  ],
  "DELETE /receipts/{id}/files/{file_id}": [
    [401, 204, 404, 404, 404],
    (caller, { draft }) => caller.send("DELETE", `/receipts/${draft.id}/files/${draft.files[0].id}`),
  ],
  "POST /receipts/{id}/join": [
    OWNER_ALONE,
    (caller, { draft, page }) => caller.json("POST", `/receipts/${draft.id}/join`, { receipt_ids: [page.id] }),
  ],
  "GET /reports/monthly": [SIGNED_IN, (caller) => caller.get("/reports/monthly?month=2026-02&format=csv")],
  "GET /reports/overview": [SIGNED_IN, (caller) => caller.get("/reports/overview?month=2026-02")],
  "POST /pay-runs": [NO_RUN_MADE, (caller) => caller.json("POST", "/pay-runs", { month: "2001-01" })],
  "GET /pay-runs": [FINANCE],
  "GET /pay-runs/preview": [FINANCE, (caller) => caller.get("/pay-runs/preview?month=2026-02")],
  "GET /pay-runs/{id}": [FINANCE, (caller, { run }) => caller.get(`/pay-runs/${run.id}`)],
  "GET /pay-runs/{id}/file-notes": [FINANCE, (caller, { run }) => caller.get(`/pay-runs/${run.id}/file-notes`)],
  "GET /pay-runs/{id}/export": [FINANCE, (caller, { run }) => caller.get(`/pay-runs/${run.id}/export`)],
  "POST /pay-runs/{id}/returns": [
    NO_PAYEE,
    (caller, { run }) => caller.json("POST", `/pay-runs/${run.id}/returns`, { employee_id: "nobody" }),
  ],
  "PATCH /pay-runs/{id}/status": [
    NO_RUN_MADE,
    (caller, { run }) => caller.patch(`/pay-runs/${run.id}/status`, { status: "cancelled" }),
  ],
  "GET /balances": [SIGNED_IN],
  "GET /people/{employee_id}/adjustments": [
    THEIR_OWN,
    (caller, { owner }) => caller.get(`/people/${owner.id}/adjustments`),
  ],
  "POST /people/{employee_id}/adjustments": [
    NO_PAYEE,
    (caller) => caller.json("POST", "/people/nobody/adjustments", ADVANCE),
  ],
  "DELETE /people/{employee_id}/adjustments/{adjustment_id}": [
    NO_PAYEE,
    (caller, { owner }) => caller.send("DELETE", `/people/${owner.id}/adjustments/none`),
  ],
  "POST /rates": [FINANCE, (caller) => caller.json("POST", "/rates", RATE)],
  "POST /rates/import": [
    FINANCE,
    (caller) => caller.send("POST", "/rates/import", "date,base,quote,rate\n2026-02-27,EUR,USD,1.1"),
  ],
  "POST /people/import": [
    ADMIN,
    (caller) => caller.send("POST", "/people/import", "id,name,email\nx,Sample,x@example.com"),
  ],
  "POST /mail": [FINANCE, (caller) => caller.send("POST", "/mail", "Subject: Sample\n\nHello")],
  "GET /receipts/{id}/mail": [
    OWNER_AND_FINANCE,
    async (caller, { mailed }) => caller.get(`/receipts/${mailed.id}/mail`),
  ],
  "POST /statements": [
    FINANCE,
    (caller, { spare }) => caller.send("POST", `/statements?employee_id=${spare.id}`, STATEMENT),
  ],
  "GET /statements": [FINANCE],
  "DELETE /statements/{id}": [NO_PAYEE, (caller) => caller.send("DELETE", "/statements/none")],
  "POST /card-holders": [FINANCE, (caller) => caller.json("POST", "/card-holders", { holders: [] })],
  "GET /card-lines": [SIGNED_IN],
  "PATCH /card-lines/{id}": [
    DECIDE,
    (caller, { line }) => caller.patch(`/card-lines/${line.id}`, { receipt_id: null }),
  ],
  "GET /people": [ADMIN],
  "GET /people/{employee_id}": [OWNER_AND_ADMIN, (caller, { owner }) => caller.get(`/people/${owner.id}`)],
  "PATCH /people/{employee_id}": [
    OWNER_AND_ADMIN,
    (caller, { owner }) => caller.patch(`/people/${owner.id}`, { stand_in: null }),
  ],
  "POST /receipts/{id}/comments": [
    [401, 201, 404, 201, 201],
    (caller, { receipt }) => caller.json("POST", `/receipts/${receipt.id}/comments`, { text: "Why?" }),
  ],
  "GET /settings": [ADMIN],
  "PATCH /settings": [ADMIN, (caller) => caller.patch("/settings", {})],
  "GET /healthz": [PUBLIC],
  "GET /readyz": [PUBLIC],
  "GET /metrics": [FINANCE],
};

const OUTSIDE_OPENAPI = {
  "GET /docs": [PUBLIC],
  "GET /openapi.json": [PUBLIC],
  "GET /api/not-found": [[404, 404, 404, 404, 404]],
  "GET /api/auth/{...nextauth}": [PUBLIC, (caller) => caller.get("/api/auth/csrf")],
  "GET /api/trpc/{trpc}": [[404, 404, 404, 404, 404], (caller) => caller.query("no.such.procedure")],
};

const byId = ({ receipt }) => ({ id: receipt.id });
const token = () => ({ token: "not a token", password: PASSWORD });

const TRPC = {
  "account.notices": [SIGNED_IN],
  "account.viewer": [SIGNED_IN],
  "account.changePassword": [[401, 422, 422, 422, 422], () => ({ current: "a guess", password: PASSWORD })],
  "account.secondFactor": [SIGNED_IN],
  "account.confirm": [{ key: NOT_BY_KEY, cookie: [401, 422, 422, 422, 422] }, () => ({ proof: "a guess" })],
  "account.startSecondFactor": [{ key: NOT_BY_KEY, cookie: SIGNED_IN }],
  "account.finishSecondFactor": [{ key: NOT_BY_KEY, cookie: [401, 422, 422, 422, 422] }, () => ({ code: "guess" })],
  "people.removeSecondFactor": [OWNER_AND_ADMIN, ({ owner }) => ({ employee_id: owner.id })],
  "company.firstSteps": [ADMIN],
  "account.needsSetup": [PUBLIC],
  "account.isSetupLink": [PUBLIC, token],
  "account.holderOfLink": [PUBLIC, token],
  "account.setUp": [DEAD_LINK, () => ({ ...newPerson(), ...token(), company_name: "Sample", home_currency: "USD" })],
  "account.setPassword": [DEAD_LINK, token],
  "receipts.list": [SIGNED_IN, () => ({})],
  "receipts.get": [OWNER_AND_FINANCE, byId],
  "receipts.history": [OWNER_AND_FINANCE, byId],
  "receipts.metadata": [OWNER_AND_FINANCE, byId],
  "receipts.edit": [OWNER_AND_FINANCE, (scene) => ({ ...byId(scene), amount: "1" })],
  "receipts.enter": [
    [401, 200, 403, 200, 200],
    ({ owner }) => ({ kind: "receipt", draft: true, employee_id: owner.id }),
  ],
  "receipts.setStatus": [DECIDE, (scene) => ({ ...byId(scene), status: "approved" })],
  "receipts.setStatuses": [SIGNED_IN, (scene) => ({ changes: [{ ...byId(scene), status: "approved" }] })],
  "receipts.deleteDraft": [OWNER_ALONE, ({ draft }) => ({ id: draft.id })],
  "receipts.join": [OWNER_ALONE, ({ draft, page }) => ({ id: draft.id, receipt_ids: [page.id] })],
  "receipts.removeFile": [OWNER_ALONE, ({ draft }) => ({ id: draft.id, file_id: draft.files[0].id })],
  "reports.monthly": [SIGNED_IN, () => MONTH],
  "reports.overview": [SIGNED_IN, () => MONTH],
  "reports.trend": [SIGNED_IN, () => MONTH],
  "reports.byCategory": [SIGNED_IN, () => MONTH],
  "mail.addresses": [SIGNED_IN],
  "mail.addAddress": [[401, 409, 409, 409, 409], () => ({ address: "a@example.com" })],
  "mail.confirmAddress": [[401, 403, 403, 403, 403], token],
  "mail.removeAddress": [SIGNED_IN, () => ({ address: "a@example.com" })],
  "mail.turnedAway": [ADMIN],
  "reports.automatic": [FINANCE, () => MONTH],
  "receipts.comment": [OWNER_AND_FINANCE, (scene) => ({ ...byId(scene), text: "Why?" })],
  "receipts.answerFlag": [NO_SUCH_FLAG, (scene) => ({ ...byId(scene), ...ANSWER })],
  "people.get": [OWNER_AND_ADMIN, ({ owner }) => ({ employee_id: owner.id })],
  "people.directory": [FINANCE],
  "people.list": [ADMIN],
  "people.inheritance": [ADMIN, () => ({ employee_id: "a" })],
  "people.invite": [ADMIN, () => newPerson()],
  "people.change": [ADMIN, ({ owner }) => ({ employee_id: owner.id, role: "employee" })],
  "people.passwordLink": [ADMIN, ({ owner }) => ({ employee_id: owner.id })],
  "people.bankDetails": [OWNER_AND_ADMIN, ({ owner }) => ({ employee_id: owner.id })],
  "people.setBankDetails": [OWNER_AND_ADMIN, ({ owner }) => ({ employee_id: owner.id })],
  "account.requestReset": [[409, 409, 409, 409, 409], () => ({ email: "a@example.com" })],
  "payRuns.list": [FINANCE],
  "payRuns.get": [FINANCE, ({ run }) => ({ id: run.id })],
  "payRuns.fileNotes": [FINANCE, ({ run }) => ({ id: run.id })],
  "payRuns.preview": [FINANCE, () => MONTH],
  "payRuns.create": [NO_RUN_MADE, () => ({ month: "2001-01" })],
  "payRuns.returnPayment": [NO_PAYEE, ({ run }) => ({ id: run.id, employee_id: "nobody" })],
  "payRuns.setStatus": [NO_RUN_MADE, ({ run }) => ({ id: run.id, status: "paid" })],
  "balances.list": [SIGNED_IN, () => ({})],
  "balances.adjustments": [THEIR_OWN, ({ owner }) => ({ employee_id: owner.id })],
  "balances.areAdjusted": [FINANCE],
  "balances.adjust": [NO_PAYEE, () => ({ employee_id: "nobody", ...ADVANCE })],
  "balances.cancel": [NO_PAYEE, ({ owner }) => ({ employee_id: owner.id, id: "none" })],
  "cards.lines": [SIGNED_IN, () => ({})],
  "cards.changeLine": [DECIDE, ({ line }) => ({ id: line.id, set_aside: null })],
  "cards.month": [FINANCE, () => MONTH],
  "cards.claimedToo": [FINANCE, () => MONTH],
  "cards.setAsideFees": [FINANCE, () => MONTH],
  "cards.remind": [NO_RUN_MADE, () => MONTH],
  "cards.assign": [FINANCE, () => ({ holders: [] })],
  "cards.statements": [FINANCE],
  "cards.undoStatement": [NO_PAYEE, () => ({ id: "none" })],
  "rates.on": [FINANCE, () => ({})],
  "rates.set": [FINANCE, () => RATE],
  "rates.fetchEcb": [[401, 403, 403, 403, 503]],
  "audit.list": [ADMIN, () => ({})],
  "keys.list": [ADMIN],
  "keys.create": [ADMIN, ({ owner }) => ({ employee_id: owner.id, label: "sample" })],
  "keys.revoke": [ADMIN, ({ spare }) => ({ id: spare.keyId })],
  "jobs.overview": [ADMIN],
  "jobs.retry": [ADMIN, () => ({})],
  "company.settings": [ADMIN],
  "company.change": [ADMIN, () => ({})],
};

// Each of these tests makes over a thousand requests.
test.describe.configure({ timeout: 400_000 });

const procedures = appRouter._def.procedures;
const CALLS = [
  ...Object.entries({ ...REST, ...OUTSIDE_OPENAPI }).map(([name, [statuses, call]]) => [
    name,
    statuses,
    call ?? ((caller) => caller.get(name.slice(4))),
  ]),
  ...Object.entries(TRPC).map(([name, [statuses, input]]) => [
    name,
    statuses,
    (caller, scene) => caller[procedures[name]._def.type === "query" ? "query" : "mutate"](name, input?.(scene)),
  ]),
];

/** These change nothing, so they can share their expenses. */
const isRead = (name) => name.startsWith("GET ") || procedures[name]?._def.type === "query";

for (const way of ["key", "cookie"]) {
  test(`every route and procedure obeys the roles, by ${way}`, async ({ newApp }) => {
    const app = await newApp.running();
    const people = [await app.person(), await app.person(), await app.person("finance"), await app.person("admin")];
    const [owner] = people;
    const callers = [
      app.nobody,
      ...(way === "key" ? people : await Promise.all(people.map((person) => app.sessionOf(person)))),
    ];
    const spare = await app.person();
    await approved(app.service, owner.id);
    const run = (await app.service.json("POST", "/pay-runs", MONTH)).body;
    await app.service.patch(`/pay-runs/${run.id}/status`, { status: "paid" });
    const [mailed, line] = [await sentByMail(app, owner), await cardLineOf(app, owner)];
    const marks = { merchant: "Private Clinic", category: "private-category" };
    const newScene = async (name = "") => ({
      ...{ owner, spare, mailed, line, run },
      receipt: await owner.receipt(marks),
      draft: await owner.draft({ merchant: "Unsent Secret" }),
      page: name.endsWith("join") && (await owner.draft()),
    });
    const sceneForReads = await newScene();

    for (const [name, statuses, call] of CALLS) {
      const answers = [];
      for (const [place, caller] of callers.entries()) {
        const scene = isRead(name) ? sceneForReads : await newScene(name);
        answers.push(await call(caller, scene));
        if (place > 2) continue;
        const { status } = (await owner.get(`/receipts/${scene.receipt.id}`)).body;
        expect(status, `${name} let an employee decide`).toBe("pending_review");
      }
      expect
        .soft(
          answers.map(({ status }) => status),
          name,
        )
        .toEqual(statuses[way] ?? statuses);
      const [nobody, , other, finance, admin] = answers.map(({ bytes }) => bytes.toString());
      for (const secret of [...Object.values(marks), owner.id]) expect(nobody + other, name).not.toContain(secret);
      expect(nobody + other + finance + admin, name).not.toContain("Unsent Secret");
    }
  });
}

/** For the owner's manager, that manager's stand-in, and the assistant who entered the expense. */
const BY_DUTY = Object.fromEntries(
  [
    [[200, 200, 200], "GET /receipts/{id}", "GET /receipts/{id}/file", "GET /receipts/{id}/preview", "GET /receipts/{id}/metadata"],
    [[200, 200, 200], "GET /receipts/{id}/history", "GET /receipts/{id}/files/{file_id}"],
    [[200, 200, 200], "receipts.get", "receipts.history", "receipts.metadata", "receipts.comment"],
    [[201, 201, 201], "POST /receipts/{id}/comments"],
    [[409, 409, 403], "POST /receipts/{id}/answers", "receipts.answerFlag"],
    [[403, 403, 404], "GET /receipts/{id}/mail"],
    [[200, 200, 403], "PATCH /receipts/{id}/status", "receipts.setStatus"],
    [[403, 403, 200], "PATCH /receipts/{id}", "receipts.edit", "POST /receipts/batch", "receipts.enter"],
    [[403, 403, 201], "POST /receipts", "POST /receipts/{id}/files"],
  ].flatMap(([statuses, ...names]) => names.map((name) => [name, statuses])),
); // prettier-ignore

test("every route and procedure obeys the duties of managers, stand-ins and assistants", async ({ newApp }) => {
  const { app, ann: owner, max, bea, set } = await newTeam(newApp);
  const [standIn, assistant, stranger] = [await app.person(), await app.person(), await app.person()];
  await set(max, { stand_in: standIn.id, stand_in_until: "2999-01-01" });
  await set(owner, { assistants: [assistant.id] });
  await approved(app.service, stranger.id, { merchant: "Other Team" });
  const run = (await app.service.json("POST", "/pay-runs", MONTH)).body;
  const [draft, mailed] = [await owner.draft({ merchant: "Unsent Secret" }), await sentByMail(app, owner)];
  const line = await cardLineOf(app, owner);
  const newReceipt = () => assistant.receipt({ employee_id: owner.id, merchant: "Private Clinic" });
  const receiptForReads = await newReceipt();

  for (const [name, statuses, call] of CALLS) {
    const [, , asEmployee] = statuses.key ?? statuses;
    const answers = [];
    // Bea is a manager too, but not of the owner.
    for (const caller of [max, standIn, assistant, bea]) {
      const receipt = isRead(name) ? receiptForReads : await newReceipt();
      answers.push(await call(caller, { owner, spare: stranger, run, receipt, mailed, line, draft, page: draft }));
    }
    expect
      .soft(
        answers.map(({ status }) => status),
        name,
      )
      .toEqual([...(BY_DUTY[name] ?? Array(3).fill(asEmployee)), asEmployee]);
    const texts = answers.map(({ bytes }) => bytes.toString());
    expect(texts.join(), name).not.toMatch(/Unsent Secret|Other Team/);
    expect(texts.at(-1), name).not.toContain("Private Clinic");
  }
});

test("pages lead whoever they are not for elsewhere", async ({ app }) => {
  const sessions = await Promise.all(
    ["employee", "finance", "admin"].map(async (role) => app.sessionOf(await app.person(role))),
  );
  const leadsTo = (page) =>
    Promise.all([app.nobody, ...sessions].map(async (caller) => (await caller.get(page)).headers.get("location")));
  expect(await leadsTo("/")).toEqual(["/signin", "/upload", "/review", "/admin"]);
  expect(await leadsTo("/review")).toEqual(["/signin?next=%2Freview", "/upload", null, null]);
  expect(await leadsTo("/admin")).toEqual(["/signin?next=%2Fadmin", "/upload", "/review", null]);
});

test("the tables hold every route and procedure", async ({ app }) => {
  expect(Object.keys(TRPC).sort()).toEqual(Object.keys(procedures).sort());

  const files = readdirSync(fileURLToPath(new URL("../../src/app", import.meta.url)), { recursive: true });
  const folders = files
    .filter((file) => /^route\.\w+$/.test(path.basename(file)))
    .map((file) => path.dirname(file).split(path.sep));
  const served = [];
  for (const route of folders.map((folder) => `/${folder.join("/").replaceAll("[", "{").replaceAll("]", "}")}`)) {
    if (`GET ${route}` in OUTSIDE_OPENAPI) continue;
    // No route takes PUT, so each answers with the methods that it does take.
    const allowed = (await app.nobody.send("PUT", route.replace(/\{\w+\}/g, "x"))).headers.get("allow") ?? "ANY";
    served.push(...allowed.split(", ").map((method) => `${method} ${route}`));
  }
  expect(Object.keys(REST).sort()).toEqual(served.sort());

  const { paths } = (await app.nobody.get("/openapi.json")).body;
  const documented = Object.entries(paths).flatMap(([route, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${route}`),
  );
  expect(documented.sort()).toEqual(served.sort());
});
