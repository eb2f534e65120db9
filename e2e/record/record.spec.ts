// Writes the fixtures of a release into e2e/released/<commit>. docs/contributing.md says when and how to run it.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { z } from "zod";
import { appRouter } from "@/api/trpc/router";
import { startPostgres } from "../../scripts/services.mjs";
import { MONTH } from "../support/month-end";
import { expect, test } from "../support/test";
import { fillCompany } from "./company";

test.describe.configure({ timeout: 300_000 });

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

/** What each caller is told, by the path that they ask for. */
async function answersOf(app, keys) {
  const call = (name, input) => `/api/trpc/${name}?input=${encodeURIComponent(JSON.stringify(input))}`;
  const answers = {};
  for (const [who, key] of Object.entries(keys)) {
    const caller = app.withKey(key);
    const [receipts, runs] = [(await caller.get("/receipts")).body, (await caller.get("/pay-runs")).body];
    const paths = [
      ...["/receipts", "/reports/monthly?month=2026-02", "/reports/monthly?month=2026-02&format=csv"],
      ...["/receipts?waiting_for=me", "/receipts?flagged=true", "/card-lines", "/reports/overview?month=2026-02"],
      ...receipts.map(({ id }) => `/receipts/${id}/history`),
      ...receipts.filter(({ files }) => files.length > 0).map(({ id }) => `/receipts/${id}/metadata`),
      ...["receipts.list", "account.viewer", "account.secondFactor", "mail.addresses"].map((name) => call(name, {})),
      ...["reports.monthly", "reports.byCategory"].map((name) => call(name, MONTH)),
    ];
    if (who === "admin") {
      paths.push("/settings", "/pay-runs", "/pay-runs/preview?month=2026-02", call("payRuns.preview", MONTH));
      paths.push(...["people.list", "people.directory", "keys.list", "payRuns.list"].map((name) => call(name, {})));
      paths.push(call("rates.on", {}), call("audit.list", { subject: "receipt" }), call("jobs.overview", {}));
      paths.push("/statements", "/card-lines?format=csv", call("cards.month", MONTH), call("cards.claimedToo", MONTH));
      for (const { id } of runs.filter(({ status, month }) => status !== "cancelled" && month === MONTH.month))
        for (const format of ["csv", "payees", "sepa", "xero", "quickbooks"])
          paths.push(`/pay-runs/${id}/export?format=${format}`);
    }
    answers[who] = {};
    // The first download of a bank file is recorded in its run, so it comes before the runs are read.
    for (const asked of [...paths.filter((one) => one.endsWith("sepa")), ...paths]) {
      const { status, body, bytes } = await caller.get(asked);
      expect(status, asked).toBe(200);
      answers[who][asked] = body ?? bytes.toString();
    }
  }
  return answers;
}

async function sceneOf(app) {
  const scene = await fillCompany(app);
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
