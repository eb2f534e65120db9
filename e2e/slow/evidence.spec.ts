import { appendFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ON_ONE_MACHINE } from "../support/backends";
import { Load, allReceipts, everythingOf } from "../support/load";
import { IBANS, MONTH, approved, newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

async function namedBy(app) {
  const { code, stdout } = await app.cli(["verify"]);
  return code === 0 ? [] : [...new Set(stdout.match(/^[^:\n]+(?=:)/gm))].sort();
}

test("verify names each damaged receipt, and no sound one", async ({ newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const sql = (query) => app.data.sql(query);
  const entriesOf = ({ id }, action) => `"subjectId" = '${id}'${action ? ` AND "action" = '${action}'` : ""}`;
  const damages = [
    (receipt) => app.data.remove(receipt.stored_path),
    (receipt) => app.data.write(receipt.stored_path, Buffer.alloc(receipt.file_size)),
    ({ id }) => sql(`UPDATE "Receipt" SET "amount" = 99999 WHERE "id" = '${id}'`),
    ({ id }) => sql(`UPDATE "Receipt" SET "ownerKey" = 'root' WHERE "id" = '${id}'`),
    (receipt) => sql(`UPDATE "HistoryEntry" SET "actorName" = 'Another' WHERE ${entriesOf(receipt, "approved")}`),
    (receipt) => sql(`DELETE FROM "HistoryEntry" WHERE ${entriesOf(receipt)}`),
    ({ id }) => sql(`DELETE FROM "Receipt" WHERE "id" = '${id}'`),
    async function eraseAllTrace(receipt) {
      await sql(`DELETE FROM "HistoryEntry" WHERE ${entriesOf(receipt)}`);
      await sql(`DELETE FROM "Receipt" WHERE "id" = '${receipt.id}'`);
    },
    async function undoTheApproval(receipt) {
      await sql(`DELETE FROM "HistoryEntry" WHERE ${entriesOf(receipt, "approved")}`);
      await sql(`UPDATE "Receipt" SET "status" = 'pending_review', "version" = 1 WHERE "id" = '${receipt.id}'`);
    },
  ];
  const paid = await approved(finance, "a");
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  await finance.patch(`/pay-runs/${run.id}/status`, { status: "paid" });
  const victims = [];
  while (victims.length < damages.length) {
    await finance.patch(`/receipts/${(await finance.receipt({ employee_id: "a" })).id}`, { description: "Sound" });
    victims.push(await approved(finance, "a"));
  }
  expect(await namedBy(app)).toEqual([]);

  for (const [place, damage] of damages.entries()) await damage(victims[place]);
  await sql(`UPDATE "Receipt" SET "payRunId" = NULL WHERE "id" = '${paid.id}'`);
  await sql(`UPDATE "Payee" SET "total" = 1`);
  await sql(`UPDATE "Person" SET "role" = 'admin' WHERE "key" = 'a'`);
  const named = [...victims, paid, run, { id: "a" }].map(({ id }) => id).sort();
  expect(await namedBy(app)).toEqual(named);
  // The last damage cut off the end of the history. Writing on must not mend it.
  await approved(finance, "b");
  expect(await namedBy(app)).toEqual(named);
});

test("a backup under load is whole, adds only what is new, and restores to the same on either backend", async ({
  newApp,
}) => {
  test.setTimeout(300_000);
  const { app, admin, finance } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] });
  const ann = await app.person();
  await ann.mutate("people.setBankDetails", { employee_id: ann.id, iban: IBANS[1] });
  await approved(finance, ann.id, { merchant: "Café 東京" });
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  const sepaOf = async (caller) => (await caller.get(`/pay-runs/${run.id}/export?format=sepa`)).bytes.toString();
  const folder = path.join(app.folder, "backup");
  async function restored(from, settings) {
    const copy = await newApp({ API_KEY: app.serviceKey, ...settings });
    expect(await copy.cli(["restore", from])).toMatchObject({ code: 0, stderr: "" });
    expect(await namedBy(copy)).toEqual([]);
    return copy.start();
  }

  const load = new Load(app).start();
  await expect.poll(() => load.acknowledged.size).toBeGreaterThan(10);
  const before = [...load.acknowledged.keys()];
  const [backup, check] = await Promise.all([app.cli(["backup", folder]), app.cli(["verify"])]);
  await load.stop();
  expect([backup, check]).toMatchObject([{ code: 0 }, { code: 0 }]);
  const underLoad = await restored(folder);
  expect((await allReceipts(underLoad.service)).map(({ id }) => id)).toEqual(expect.arrayContaining(before));

  await app.cli(["backup", folder]);
  await approved(finance, ann.id);
  expect((await app.cli(["backup", folder])).stdout).toContain("; 1 file copied");

  // There and back again: to SQLite and disk, and from those to the backends under test.
  const small = await restored(folder, ON_ONE_MACHINE);
  await small.cli(["backup", "again"]);
  const back = await restored(path.join(small.folder, "again"));
  const waiting = async (one) => (await one.withKey(admin.headers["x-api-key"]).query("jobs.overview")).body.waiting;
  const original = [await everythingOf(finance), await sepaOf(finance), await waiting(app)];
  for (const copy of [small, back])
    expect([await everythingOf(copy.service), await sepaOf(copy.service), await waiting(copy)]).toEqual(original);
  await approved(back.service, ann.id);
  expect((await back.service.get("/receipts?q=cafe 東京")).body).toHaveLength(1);
  expect(await namedBy(back)).toEqual([]);
});

test("backup and restore refuse what would lose data", async ({ newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const receipt = await approved(finance, "a");
  const folder = path.join(app.folder, "backup");
  await app.cli(["backup", folder]);
  const other = await newApp();
  await other.cli(["user", "list"]);
  const refusal = async (one, args, env) => (await one.cli(args, { env })).stderr;
  expect(await refusal(app, ["restore", folder])).toContain("in use");
  expect(await refusal(app, ["backup", app.folder])).toContain("other files");
  expect(await refusal(other, ["backup", folder])).toContain("another installation");
  expect(await refusal(other, ["restore", folder], { AUTH_SECRET: "not the right secret" })).toContain(
    "Set AUTH_SECRET",
  );
  expect(await refusal(app, ["verify"], { AUTH_SECRET: "not the right secret" })).toContain("AUTH_SECRET is not");
  expect(readdirSync(folder).sort()).toEqual(["chitbook.db", "manifest.json", "receipts", "secret"]);

  appendFileSync(path.join(folder, "receipts", receipt.stored_path), "rot");
  expect(await other.cli(["restore", folder])).toMatchObject({ code: 1, stdout: expect.stringContaining(receipt.id) });
  writeFileSync(path.join(folder, "manifest.json"), JSON.stringify({ format: 2, installation_id: "" }));
  expect(await refusal(await newApp(), ["restore", folder])).toContain("newer Chitbook");
});

test("verify and backup do not vouch for a folder that holds no data", async ({ newApp }) => {
  const app = await newApp({ DATABASE_URL: "" });
  for (const command of [["verify"], ["backup", "copy"]])
    expect(await app.cli(command)).toMatchObject({ code: 1, stderr: expect.stringContaining("There is no database") });
});
