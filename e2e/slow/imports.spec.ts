import { newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

test("a kill during an import leaves all of its lines or none, and the next start finishes the matching", async ({
  newApp,
}) => {
  const { app } = await newCompany(newApp);
  const ann = await app.person();
  const coffee = await ann.receipt({ merchant: "Bean There", amount: "4.50", expense_date: "2026-02-27" });
  const file = [
    "Date,Description,Debit,Credit",
    ...Array.from({ length: 6000 }, (_, at) => `2026-01-01,Shop,${at + 1}.00,`),
    "2026-02-27,BEAN THERE,4.50,",
  ].join("\n");
  async function killAt(step) {
    const importing = app.service.send("POST", `/statements?employee_id=${ann.id}`, file).catch(() => undefined);
    const steps = async () => (await app.service.get("/statements")).body.map(({ progress }) => progress?.step);
    await expect.poll(steps, { intervals: [5] }).toContain(step);
    await app.stop("SIGKILL");
    await importing;
    await app.start();
    const count = (await ann.get("/card-lines?format=csv")).bytes.toString().trim().split("\n").length - 1;
    expect([0, 6001]).toContain(count);
    return count;
  }
  if ((await killAt("saving")) === 0) expect(await killAt("matching")).toBe(6001);
  await expect
    .poll(async () => (await ann.fresh(coffee)).flags.map(({ kind }) => kind), { timeout: 60_000 })
    .toEqual(["company_card"]);
});

test("an import of people that is killed midway is finished by the next start", async ({ newApp }) => {
  const { app, admin } = await newCompany(newApp);
  const rows = Array.from({ length: 10_000 }, (_, at) => `new-${at},Sample ${at},new-${at}@example.com,new-9999`);
  const file = ["id,name,email,manager", ...rows.slice(0, -1), "new-9999,Sample Head,head@example.com,"].join("\n");
  const stored = async () =>
    Number((await app.data.sql(`SELECT count(*) AS "n" FROM "Person" WHERE "employeeId" LIKE 'new-%'`))[0].n);

  const importing = admin.send("POST", "/people/import", file).catch(() => undefined);
  await expect.poll(stored, { intervals: [5], timeout: 60_000 }).toBeGreaterThan(0);
  await app.stop("SIGKILL");
  await importing;
  expect(await stored()).toBeLessThan(10_000);

  await app.start();
  expect((await admin.get("/people/new-0")).body.manager).toBe("new-9999");
  await expect.poll(stored).toBe(10_000);
  expect((await admin.send("POST", "/people/import?preview=true", file)).body).toMatchObject({ added: 0, changed: 0 });
  expect((await app.cli(["verify"])).code).toBe(0);
});
