import { PASSWORD } from "../support/app";
import { ON_ONE_MACHINE } from "../support/backends";
import { Caller } from "../support/caller";
import { uniquePdf } from "../support/files";
import { MONTH, approved } from "../support/month-end";
import { expect, test } from "../support/test";

test("two instances act as one", async ({ newApp }) => {
  const one = await newApp({ AUTH_SECRET: "one secret for both of them", WORKERS: "1" });
  const { DATABASE_URL, UPLOAD_DIR, AUTH_SECRET, API_KEY } = one.env;
  const two = await newApp({ DATABASE_URL, UPLOAD_DIR, AUTH_SECRET, API_KEY });
  await Promise.all([one.start(), two.start()]);
  const either = (count) => Array.from({ length: count }, (_, place) => [one, two][place % 2].withKey(API_KEY));

  const ann = await one.person();
  const session = new Caller(two.url, (await one.sessionOf(ann)).headers);
  const receipt = await session.read(await session.receipt());
  expect((await ann.get(`/receipts/${receipt.id}/file`)).status).toBe(200);

  const file = { bytes: uniquePdf(), headers: { "idempotency-key": "once" } };
  const repeats = await Promise.all(either(6).map((caller) => caller.receipt({ employee_id: ann.id }, file)));
  expect(new Set(repeats.map(({ id }) => id)).size).toBe(1);
  expect(await one.data.files()).toHaveLength(2);

  for (let round = 0; round < 5; round++) {
    const receipts = await Promise.all(either(6).map((caller) => approved(caller, ann.id)));
    const runs = await Promise.all(either(8).map((caller) => caller.json("POST", "/pay-runs", MONTH)));
    expect(runs.map(({ status }) => status).sort()).toEqual([201, ...Array(7).fill(409)]);
    const run = runs.find(({ status }) => status === 201).body;
    expect(run.payees[0].receipt_ids.toSorted()).toEqual(receipts.map(({ id }) => id).sort());
    const closed = await Promise.all(
      either(4).map((caller) => caller.patch(`/pay-runs/${run.id}/status`, { status: "paid" })),
    );
    expect(closed.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
  }

  for (const app of [one, two, one, two, one]) await app.signIn(ann.email, "a wrong guess");
  expect((await two.signIn(ann.email, PASSWORD)).answer.status).toBe(429);
  expect((await two.cli(["verify"])).code).toBe(0);
  expect((await two.cli(["verify"], { env: { AUTH_SECRET: "" } })).stderr).toContain("AUTH_SECRET is not");
});

test("an original is handed out as a short-lived address, after the access check", async ({ app }) => {
  const [ann, bob] = [await app.person(), await app.person()];
  const { id } = await ann.receipt();
  const ask = ({ headers }) => fetch(`${app.url}/receipts/${id}/file?download=1`, { headers, redirect: "manual" });
  const [own, others] = [await ask(ann), await ask(bob)];
  expect([own.status, others.status, others.headers.get("location")]).toEqual([302, 404, null]);
  expect(Object.fromEntries(new URL(own.headers.get("location")).searchParams)).toMatchObject({
    "X-Amz-Expires": "60",
    "response-content-disposition": expect.stringMatching(/^attachment; filename="?receipt\.pdf/),
  });
});

test("both databases have the same columns and indexes", async ({ newApp }) => {
  const [postgres, sqlite] = [await newApp(), await newApp(ON_ONE_MACHINE)];
  for (const app of [postgres, sqlite]) await app.cli(["user", "list"]);
  const namesIn = async (app, query) =>
    (await app.data.sql(query))
      .map(({ name }) => name)
      .filter((name) => !/^(ReceiptSearch|ReceiptTerms|sqlite_)|_pkey$/.test(name))
      .sort();
  const inSqlite = await namesIn(
    sqlite,
    `SELECT t.name || '.' || c.name || iif(c."notnull", '', '?') AS name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'
     UNION ALL SELECT name FROM sqlite_schema WHERE type = 'index'`,
  );
  expect(inSqlite).toContain("Receipt.notes?");
  expect(
    await namesIn(
      postgres,
      `SELECT table_name || '.' || column_name || CASE is_nullable WHEN 'YES' THEN '?' ELSE '' END AS name FROM information_schema.columns WHERE table_schema = 'public'
       UNION ALL SELECT indexname FROM pg_indexes WHERE schemaname = 'public'`,
    ),
  ).toEqual(inSqlite);
});
