// Writes the fixtures of a release into e2e/released/<commit>. docs/contributing.md says when and how to run it.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { z } from "zod";
import { appRouter } from "@/api/trpc/router";
import { startPostgres } from "../../scripts/services.mjs";
import { pdf } from "../support/files";
import { IBANS, MONTH, approved } from "../support/month-end";
import { expect, test } from "../support/test";
import { takenAgain, tillPhoto } from "../support/till";

const commit = execFileSync("git", ["rev-parse", "--short=7", "HEAD"], { encoding: "utf8" }).trim();
const target = new URL(`../released/${commit}/`, import.meta.url);
const asJson = (value) => `${JSON.stringify(value, null, 1)}\n`;

function save(name, content) {
  mkdirSync(target, { recursive: true });
  writeFileSync(new URL(name, target), content);
}

function zipOf(folder, more = {}) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .filter((name) => !/^(previews|backup)\//.test(name));
  const contents = Object.fromEntries(files.map((name) => [name, readFileSync(path.join(folder, name))]));
  return zipSync({ ...contents, ...more }, { level: 9 });
}

/** A sample company that has used every kind of row, flag and history entry. */
async function fill(app) {
  await app.start({ WORKERS: "1" });
  const [admin, finance] = [await app.admin(), app.service];
  const [ann, bob] = [await app.person("employee", "Sample Zoë"), await app.person("finance", "Sample Bob")];
  const company = { company_name: "Sample Company", home_currency: "EUR", iban: IBANS[0], allow_self_approval: true };
  await admin.patch("/settings", { ...company, category_limits: { meals: "10" }, accounts: { meals: "420" } });
  await app.sessionOf(ann);
  for (const [place, { id }] of [ann, bob].entries())
    await admin.mutate("people.setBankDetails", { employee_id: id, iban: IBANS[place + 1] });
  await admin.mutate("people.change", { employee_id: bob.id, name: "Sample Robert" });
  await admin.mutate("people.passwordLink", { employee_id: bob.id });
  await admin.mutate("keys.revoke", { id: (await app.person()).keyId });
  await finance.json("POST", "/rates", { date: "2026-02-27", base: "EUR", quote: "JPY", rate: "113.865" });
  await finance.send("POST", "/rates/import", "date,base,quote,rate\n2026-02-27,EUR,USD,1.25");
  const run = async (status) => {
    const made = (await finance.json("POST", "/pay-runs", MONTH)).body;
    if (status) await finance.patch(`/pay-runs/${made.id}/status`, { status });
  };

  const [photo, invoice] = [await tillPhoto(), await pdf([["Sample invoice", "TOTAL 18.45"]])];
  await approved(finance, ann.id, { category: "meals", merchant: "Café 東京" }, { bytes: invoice });
  await approved(finance, ann.id, { amount: "50000", currency: "JPY" });
  await approved(finance, ann.id, { amount: "7", currency: "GBP" });
  await run("paid");
  await bob.setStatus(await bob.receipt({}, { bytes: invoice }), "approved", { override: true, notes: "A split bill" });
  await run("cancelled");
  await run();
  await approved(finance, bob.id, { amount: "12.50", currency: "USD", description: "Not yet in a run" });

  const resent = await ann.receipt({ amount: "81.45" }, { bytes: photo, name: "till.jpg" });
  await finance.setStatus(resent, "rejected", { notes: "The amount is wrong" });
  await ann.patch(`/receipts/${resent.id}`, { description: "Lunch" });
  await ann.setStatus(resent, "pending_review", { notes: "Please look again" });
  await ann.setStatus(await ann.receipt({ expense_date: "2999-01-01" }), "draft");
  await finance.setStatus(await approved(finance, "unknown-id"), "pending_review");
  await ann.draft({}, { bytes: await takenAgain(photo), name: "again.jpg" });
  await ann.draft({}, { bytes: Buffer.from("%PDF-1.7 and nothing more") });
  await ann.send("DELETE", `/receipts/${(await ann.draft()).id}`);
  await expect.poll(async () => (await admin.query("jobs.overview")).body.waiting, { timeout: 90_000 }).toBe(0);

  // The last upload is left waiting for its reader, and can be sent again under its key.
  await app.stop();
  await app.start();
  const retry = { fields: { amount: "3,80", currency: "EUR" }, key: "sample-key" };
  retry.id = (await ann.receipt(retry.fields, { headers: { "idempotency-key": retry.key } })).id;
  return { keys: { admin: admin.headers["x-api-key"], employee: ann.headers["x-api-key"] }, email: ann.email, retry };
}

/** What each caller is told, by the path that they ask for. */
async function answersOf(app, keys) {
  const call = (name, input) => `/api/trpc/${name}?input=${encodeURIComponent(JSON.stringify(input))}`;
  const answers = {};
  for (const [who, key] of Object.entries(keys)) {
    const caller = app.withKey(key);
    const [receipts, runs] = [(await caller.get("/receipts")).body, (await caller.get("/pay-runs")).body];
    const paths = [
      ...["/receipts", "/reports/monthly?month=2026-02", "/reports/monthly?month=2026-02&format=csv"],
      ...receipts.flatMap(({ id }) => [`/receipts/${id}/history`, `/receipts/${id}/metadata`]),
      ...["receipts.list", "account.viewer"].map((name) => call(name, {})),
      ...["reports.monthly", "reports.byCategory"].map((name) => call(name, MONTH)),
    ];
    if (who === "admin") {
      paths.push("/settings", "/pay-runs", "/pay-runs/preview?month=2026-02", call("payRuns.preview", MONTH));
      paths.push(...["people.list", "people.directory", "keys.list", "payRuns.list"].map((name) => call(name, {})));
      paths.push(call("rates.on", {}), call("audit.list", { subject: "receipt" }));
      for (const { id } of runs.filter(({ status }) => status !== "cancelled"))
        for (const format of ["csv", "payees", "sepa", "xero", "quickbooks"])
          paths.push(`/pay-runs/${id}/export?format=${format}`);
    }
    answers[who] = {};
    for (const asked of paths) {
      const { status, body, bytes } = await caller.get(asked);
      expect(status, asked).toBe(200);
      answers[who][asked] = body ?? bytes.toString();
    }
  }
  return answers;
}

async function sceneOf(app) {
  const scene = await fill(app);
  return { "scene.json": Buffer.from(asJson({ ...scene, answers: await answersOf(app, scene.keys) })) };
}

test("a data folder, its backup and the interfaces", async ({ newApp }) => {
  const app = await newApp();
  const scene = await sceneOf(app);
  save("openapi.json", asJson((await app.nobody.get("/openapi.json")).body));
  const procedures = Object.entries(appRouter._def.procedures).map(([name, { _def }]) => [
    name,
    { type: _def.type, input: _def.inputs[0] && z.toJSONSchema(_def.inputs[0], { io: "input" }) },
  ]);
  save("procedures.json", asJson(Object.fromEntries(procedures)));
  expect((await app.cli(["backup", "backup"])).code).toBe(0);
  await app.stop();
  save("data.zip", zipOf(app.folder, scene));
  save("backup.zip", zipOf(path.join(app.folder, "backup"), scene));
});

test("a pg_dump, with the files and the secret that belong to it", async ({ newApp }) => {
  const DATABASE_URL = `${(await startPostgres()).TEST_POSTGRES_URL}/postgres`;
  const app = await newApp({ DATABASE_URL });
  const scene = await sceneOf(app);
  await app.stop();
  const dump = execFileSync("pg_dump", ["--inserts", "--no-owner", "--no-privileges", DATABASE_URL]);
  save("postgres.zip", zipOf(app.folder, { ...scene, "dump.sql": dump }));
});
