import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { strFromU8, unzipSync } from "fflate";
import { shiftedClock } from "../support/app";
import { ON_ONE_MACHINE } from "../support/backends";
import { CLAIM, uniquePdf } from "../support/files";
import { message } from "../support/mail";
import { IBANS, MONTH, approved, close, exportOf, newCompany } from "../support/month-end";
import { RELEASES, unpack } from "../support/released";
import { expect, test } from "../support/test";

test.describe.configure({ timeout: 300_000 });

const expectWhole = async (app, env) => expect((await app.cli(["verify"], { env })).stdout).toContain("All is whole");
const erase = (app, { id }) => app.cli(["user", "erase", "--employee-id", id, "--yes"]);
const pay = async (finance) =>
  (await close(finance, (await finance.json("POST", "/pay-runs", MONTH)).body, "paid")).body;

/** A company that has paid Ann for a receipt that came by mail, and Bob for another. */
async function withPaidRun(newApp) {
  const made = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] }, { SMTP_URL: "smtp://127.0.0.1:1" });
  const { app, admin, finance } = made;
  const [ann, bob] = [await app.person("employee", "Annika Leaver"), await app.person()];
  for (const [place, { id }] of [ann, bob].entries())
    await admin.mutate("people.setBankDetails", { employee_id: id, iban: IBANS[place + 1] });
  const raw = await message({ from: ann.email, attachments: [{ filename: "a.pdf", content: uniquePdf() }] });
  const [mailed] = (await finance.send("POST", "/mail", raw)).body.receipts;
  await ann.patch(`/receipts/${mailed.id}`, { ...CLAIM, merchant: "Oldest Shop" });
  await ann.setStatus(mailed, "pending_review");
  await finance.setStatus(mailed, "approved");
  const ofBob = await approved(finance, bob.id);
  return { ...made, ann, bob, mailed, ofBob, run: await pay(finance) };
}

test("a leaver is exported, erased at once and purged on time, and the history stays whole", async ({ newApp }) => {
  const { app, admin, finance, ann, bob, mailed, ofBob, run } = await withPaidRun(newApp);
  await ann.draft({ merchant: "Unsent Secret" });
  await ann.send("DELETE", `/receipts/${(await ann.draft({ merchant: "Deleted Secret" })).id}`);
  const owed = await approved(finance, ann.id);
  await app.cli(["user", "export", "--employee-id", ann.id, "ann.zip"]);
  const zip = unzipSync(readFileSync(path.join(app.folder, "ann.zip")));
  expect(JSON.parse(strFromU8(zip["person.json"]))).toMatchObject({
    email: ann.email,
    bank_details: { iban: IBANS[1] },
  });
  for (const name of Object.keys(zip).filter((one) => one !== "README.txt"))
    expect(strFromU8(zip["README.txt"])).toContain(name.replace(/\/.*/, "/"));
  expect(Object.keys(zip).filter((name) => /^(receipts|mail)\//.test(name))).toHaveLength(4);
  expect(
    Object.values(zip)
      .map((bytes) => strFromU8(bytes))
      .join(),
  ).not.toContain(bob.id);

  expect((await erase(app, ann)).stderr).toContain("still active");
  await admin.patch(`/people/${ann.id}`, { active: false });
  expect((await erase(app, ann)).stderr).toContain("owed money for 1 expense");
  await finance.setStatus(owed, "rejected");
  const totals = async () => [
    (await finance.get("/reports/monthly?month=2026-02")).body,
    (await finance.get(`/pay-runs/${run.id}`)).body.total_cents,
  ];
  const before = await totals();
  expect(await erase(app, ann)).toMatchObject({ code: 0 });
  expect(await totals()).toEqual(before);
  expect((await exportOf(finance, run, "sepa")).body.detail).toMatch(/^This run is paid/);
  for (const gone of [ann.email, "Unsent Secret", "Deleted Secret"])
    expect((await app.data.dump()).includes(gone), gone).toBe(false);
  expect(
    (await finance.get(`/pay-runs/${run.id}`)).body.payees.find((one) => one.employee_id === ann.id).account,
  ).toBeNull();
  await expectWhole(app);

  // Bob's payment comes back, so his expense is unpaid, and outlives the rest of its run.
  await finance.json("POST", `/pay-runs/${run.id}/returns`, { employee_id: bob.id });
  const waiting = await bob.receipt();
  const purge = (years, ...flags) => app.cli(["purge", ...flags], { env: shiftedClock(years) });
  expect((await purge(9, "--yes")).stderr).toContain("retention_years");
  await admin.patch("/settings", { retention_years: 3 });
  expect((await purge(2, "--yes")).stdout).toContain("Removed 0 expenses");
  expect((await purge(4)).stdout).toContain("would remove 2 expenses");
  expect(await finance.fresh(mailed)).toMatchObject({ employee_name: "Annika Leaver" });
  expect((await purge(4, "--yes")).stdout).toMatch(new RegExp(`Removed 2 expenses with 2 files.*${ann.id}`));
  expect(await app.data.files()).toEqual([ofBob.stored_path, waiting.stored_path].sort());
  expect(/Annika|Oldest Shop/i.test(await app.data.dump())).toBe(false);
  expect((await exportOf(finance, run, "csv")).body.code).toBe("purged");
  await expectWhole(app);

  expect((await pay(finance)).total_cents).toBe(ofBob.amount_cents);
  await purge(4, "--yes");
  expect([(await finance.get("/pay-runs")).body, await app.data.files()]).toEqual([[], [waiting.stored_path]]);
  await expectWhole(app);
});

test("an erasure leaves alone a colleague with the same name and a longer address", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp);
  const [leaver, namesake] = [await app.person("employee", "Sam Same"), await app.person("finance", "Sam Same")];
  const receipt = await namesake.receipt();
  await finance.json("POST", `/receipts/${receipt.id}/comments`, { text: `${leaver.email} or j${leaver.email}` });
  await namesake.send(
    "POST",
    `/statements?employee_id=${namesake.id}`,
    `Date,Description,Debit\n${new Date().toISOString().slice(0, 10)},Shop,1.00`,
  );
  await admin.patch(`/people/${leaver.id}`, { active: false });
  await admin.patch("/settings", { retention_years: 1 });
  await erase(app, leaver);
  expect((await app.cli(["purge", "--yes"])).stdout).toContain(leaver.id);

  expect((await finance.get(`/receipts/${receipt.id}/history`)).body.at(-1).changes.comment.to).toBe(
    `(erased) or j${leaver.email}`,
  );
  expect(await app.data.sql(`SELECT "importedBy" FROM "Statement"`)).toEqual([{ importedBy: "Sam Same" }]);
  await expectWhole(app);
});

test("no command launders a tampered history, and a forged erasure shows", async ({ newApp }) => {
  const { app, admin, ann, mailed } = await withPaidRun(newApp);
  await admin.patch(`/people/${ann.id}`, { active: false });
  await admin.patch("/settings", { retention_years: 1 });
  await app.stop();
  await app.data.sql(
    `UPDATE "HistoryEntry" SET "action" = 'removed', "changes" = '{}', "hash" = substr("hash", 1, 16) || '~forged' WHERE "subjectId" = '${mailed.id}'`,
  );
  const refusals = [
    await erase(app, ann),
    await app.cli(["purge", "--yes"], { env: shiftedClock(3) }),
    await app.cli(["rotate-secret"]),
  ];
  for (const { code, stderr } of refusals)
    expect([code, stderr]).toEqual([1, expect.stringContaining("Nothing was changed")]);
  expect((await app.cli(["verify"])).stdout).toContain("edited or forged");
});

test("a rotation waits for the server to stop, survives kills, and leaves the old secret to old backups", async ({
  newApp,
}) => {
  const { app, finance, bob } = await withPaidRun(newApp);
  await approved(finance, bob.id, { amount: "7" });
  const open = (await finance.json("POST", "/pay-runs", MONTH)).body;
  const sepa = (await exportOf(finance, open, "sepa")).bytes;
  const secretFile = path.join(app.folder, "secret");
  const old = readFileSync(secretFile, "utf8");
  expect((await app.cli(["rotate-secret"])).stderr).toContain("Stop it first");
  await app.stop();

  const started = Date.now();
  expect((await app.cli(["rotate-secret"])).code).toBe(0);
  const took = Date.now() - started;
  // This is how a kill leaves it between the commit and the rename.
  renameSync(secretFile, `${secretFile}.next`);
  writeFileSync(secretFile, old);
  for (const share of [0.8, 0.9, 0.95]) {
    const child = app.spawn(["rotate-secret"]);
    await Promise.all([once(child, "exit"), setTimeout(took * share).then(() => child.kill("SIGKILL"))]);
    await expectWhole(app);
  }
  expect((await app.cli(["verify"], { env: { AUTH_SECRET: old } })).stderr).toContain("not the secret");

  const env = {
    AUTH_SECRET: (
      await app.cli(["rotate-secret"], { env: { AUTH_SECRET: readFileSync(secretFile, "utf8") } })
    ).stdout.trim(),
  };
  await expectWhole(app, env);
  await app.start(env);
  expect((await exportOf(finance, open, "sepa")).bytes).toEqual(sepa);
  expect((await finance.get(`/pay-runs/${open.id}`)).body.payees).toMatchObject([{ bank_outdated: false }]);
});

for (const release of RELEASES)
  test(`the data of ${release} verifies after a rotation, an erasure and a purge`, async ({ newApp }) => {
    const app = await newApp(ON_ONE_MACHINE);
    const { keys } = unpack(release, "data.zip", app.folder);
    expect((await app.cli(["rotate-secret"])).code).toBe(0);
    await app.start();
    const admin = app.withKey(keys.admin);
    for (const run of (await admin.get("/pay-runs")).body) await close(admin, run, "paid");
    for (const one of (await admin.get("/receipts?status=approved&status=pending_review&paid=false")).body)
      await admin.setStatus(one, "rejected");
    const { employeeId: id } = (await app.withKey(keys.employee).query("account.viewer")).body;
    await admin.patch(`/people/${id}`, { active: false });
    await admin.patch("/settings", { retention_years: 1 });
    expect((await erase(app, { id })).stdout).toContain("chitbook.db.before-");
    await expectWhole(app);
    const unpaid = (await admin.get("/receipts?status=approved")).body.filter(({ paid_at }) => !paid_at);
    expect((await app.cli(["purge", "--yes"], { env: shiftedClock(3) })).stdout).toMatch(/Removed [1-9]/);
    // Format 2 also holds company-paid expenses with a personal part, of which one half still waits.
    const hasHalves = ({ paid_by, lines }) => paid_by === "company" && lines.some(({ personal }) => personal);
    const left = (await admin.get("/receipts?status=approved")).body;
    expect(left.filter((one) => !one.paid_at || !hasHalves(one))).toEqual(unpaid);
    await expectWhole(app);
  });
