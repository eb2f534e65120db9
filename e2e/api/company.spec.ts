import { writeFileSync } from "node:fs";
import path from "node:path";
import { IBANS, newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

const policyOf = ({ flags }) => flags.filter(({ kind }) => kind === "policy").map(({ message }) => message);

test("a draft shows its breaches of policy, which follow edits, rules and rates", async ({ newApp }) => {
  const policy = { category_limits: { Meals: "50" }, max_age_days: 90, description_required: ["meals"] };
  const { app, admin, finance } = await newCompany(newApp, policy, { WORKERS: "1" });
  const ann = await app.person();
  const today = new Date().toISOString().slice(0, 10);
  const draft = await ann.draft({ amount: "50.01", category: "meals", expense_date: "2020-01-01" });
  expect(policyOf(draft)).toEqual([
    "50.01 USD is over the limit of 50.00 USD for meals.",
    "This expense is more than 90 days old.",
    "An expense for meals needs a description.",
  ]);
  expect(
    policyOf(
      (
        await ann.patch(`/receipts/${draft.id}`, {
          amount: "50",
          currency: "EUR",
          expense_date: today,
          description: "Lunch",
        })
      ).body,
    ),
  ).toEqual([]);
  await finance.json("POST", "/rates", { date: today, base: "EUR", quote: "USD", rate: "1.1" });
  await expect
    .poll(async () => policyOf(await ann.fresh(draft)))
    .toEqual(["55.00 USD is over the limit of 50.00 USD for meals."]);
  await admin.patch("/settings", { category_limits: {} });
  await expect.poll(async () => policyOf(await ann.fresh(draft))).toEqual([]);
  expect(
    (await admin.patch("/settings", { category_limits: { meals: "lots" } })).body.fields.category_limits,
  ).toContain("meals");
});

test("a new policy reaches every receipt of a long queue", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp, {}, { WORKERS: "0" });
  const ann = await app.person();
  for (let amount = 1; amount <= 205; amount++) await ann.receipt({ amount: `${amount}`, category: "meals" });
  await admin.patch("/settings", { description_required: ["meals"] });
  await app.stop();
  await app.start({ WORKERS: "1" });
  const inBreach = async () =>
    (await finance.get("/receipts?limit=1000")).body.filter((receipt) => policyOf(receipt).length === 1).length;
  await expect.poll(inBreach).toBe(205);
});

test("people are imported whole or not at all, and the audit log has it", async ({ newApp }) => {
  const { app, admin } = await newCompany(newApp);
  const importing = (rows, ...options) => {
    writeFileSync(path.join(app.folder, "people.csv"), ["employee_id,name,email,role,iban", ...rows].join("\n"));
    return app.cli(["user", "import", "people.csv", ...options]);
  };
  const everyone = async () =>
    (await admin.query("people.list")).body.map(({ employee_id, email, role }) => `${employee_id} ${email} ${role}`);
  const good = [`a,Sample A,a@example.com,Finance,${IBANS[0]}`, "b,Sample B,b@example.com,,"];

  const bad = await importing([...good, "c,Sample C,root@example.com,,", "d,Sample D,d@example.com,boss,"]);
  expect(bad).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: .*row 4, email: .* row 5, role: .*\n$/),
  });
  expect((await importing(["root,Sample Root,root@example.com,employee,"])).stderr).toContain("no admin");
  expect((await importing(good, "--dry-run")).stdout).toContain("2 added");
  expect(await everyone()).toHaveLength(1);

  await importing(good);
  expect((await importing(good)).stdout).toBe("0 added, 0 changed, 2 unchanged.\n");
  expect((await importing(["A,Sample A,b@example.com,,", "b,Sample B,a@example.com,,"])).stdout).toContain("2 changed");
  expect((await everyone()).slice(0, 2)).toEqual(["a b@example.com finance", "b a@example.com employee"]);

  const audit = async (filter) => (await admin.query("audit.list", filter)).body.items.map(({ action }) => action);
  expect(await audit({ subject: "person", subject_id: "A", actor: "CLI" })).toEqual([
    "changed",
    "bank_details_changed",
    "added",
  ]);
  expect(await audit({ actor: "ROOT", from: "2020-01-01" })).toEqual(["settings_changed"]);
  expect(await audit({ to: "2020-01-01" })).toEqual([]);
});

test("the audit log gives each entry the currency of its time", async ({ app }) => {
  const receipt = await (await app.person()).receipt();
  for (const edit of [{ amount: "15" }, { currency: "JPY" }]) await app.service.patch(`/receipts/${receipt.id}`, edit);
  const { items } = (await (await app.admin()).query("audit.list", { subject_id: receipt.id })).body;
  expect(items.map(({ currency }) => currency)).toEqual(["JPY", "USD", "USD"]);
});
