import PgBoss from "pg-boss";
import { fetchOrThrow } from "@/infra/queue/boss";
import { ON_ONE_MACHINE } from "../support/backends";
import { expect, test } from "../support/test";

const schemasOf = async (app) =>
  (await app.data.sql(`SELECT schemaname FROM pg_tables WHERE tablename = 'Receipt'`)).map((row) => row.schemaname);

test("schema= holds the data of a new installation, also through a backup", async ({ newApp }) => {
  const app = await newApp({ WORKERS: "1" });
  app.env.DATABASE_URL += "?schema=My%20Books&options=-c%20synchronous_commit%3Doff";
  const ann = await (await app.start()).person();
  expect((await ann.read(await ann.receipt({ merchant: "Quayside" }))).reading.status).toBe("done");
  expect((await ann.get("/receipts?q=quayside")).body).toHaveLength(1);
  expect(await schemasOf(app)).toEqual(["My Books"]);
  for (const command of [["backup", `${app.folder}/backup`], ["verify"]]) expect((await app.cli(command)).code).toBe(0);
});

test("data that is already in public stays in use when the address names a schema", async ({ newApp }) => {
  const app = await newApp.running();
  const expense = await app.service.receipt({ employee_id: "a" });
  await app.stop();
  await app.start({ DATABASE_URL: `${app.env.DATABASE_URL}?schema=books` });
  expect((await app.service.setStatus(expense, "approved")).status).toBe(200);
  expect(await schemasOf(app)).toEqual(["public"]);
});

test("a NUL in a failed sign-in does not stop a restore into PostgreSQL", async ({ newApp }) => {
  const [from, to] = [await (await newApp(ON_ONE_MACHINE)).start(), await newApp()];
  await from.signIn("a@example.com", "a wrong password");
  await from.data.sql(`UPDATE "SignInAttempt" SET "email" = 'a' || char(0)`);
  await from.cli(["backup", `${from.folder}/backup`]);
  expect(await to.cli(["restore", `${from.folder}/backup`])).toMatchObject({ code: 0 });
  expect((await (await to.start()).signIn("a\0@example.com", "a wrong password")).answer.status).toBe(401);
});

test("a database error in fetching a job is not taken for an empty queue", async ({ newApp }) => {
  const app = await newApp();
  const boss = await new PgBoss({ connectionString: app.env.DATABASE_URL, supervise: false, schedule: false }).start();
  const fetch = () => fetchOrThrow(boss, boss.getDb(), "read");
  expect(await fetch()).toEqual([]);
  await app.data.sql("DROP SCHEMA pgboss CASCADE");
  await expect(fetch()).rejects.toThrow("does not exist");
  await boss.stop({ graceful: false });
});
