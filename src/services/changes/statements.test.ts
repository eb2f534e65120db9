// Counts what reaches the database's driver, from Prisma and from hand-written SQL alike. Each statement of a write
// holds the one write lock, so raise a number only for a reason, and measure the benchmark when you do.
import Database from "better-sqlite3";
import pg from "pg";
import { beforeAll, expect, test, vi } from "vitest";
import { SERVICE_KEY } from "@/domain/people/actor";
import { afterQueuedWrites } from "@/infra/db/client";
import { newActor, upload } from "../../../e2e/support/services";
import { changeStatus } from "../approvals/change-status";
import { listExpenses } from "../expenses/list";
import { openData } from "../system/open";

const sqliteStatement = Object.getPrototypeOf(new Database(":memory:").prepare("SELECT 1"));
const TRANSACTION_CONTROL = /^(BEGIN|COMMIT|PRAGMA|SAVEPOINT|RELEASE)/;

async function statementsOf(work) {
  await afterQueuedWrites();
  const onSqlite = ["all", "get", "run"].map((method) => vi.spyOn(sqliteStatement, method));
  const onPostgres = vi.spyOn(pg.Client.prototype, "query");
  await work();
  const texts = [
    ...onSqlite.flatMap(({ mock }) => mock.contexts.map(({ source }) => source)),
    ...onPostgres.mock.calls.map(([query]) => query.text ?? query),
  ];
  vi.restoreAllMocks();
  return texts.filter((text) => !TRANSACTION_CONTROL.test(text));
}

let ann;
let fay;
let count = 0;
const claim = () => ({ amount: `${++count}.00`, merchant: `Shop ${count}` });

beforeAll(async () => {
  await openData();
  ann = await newActor("employee");
  fay = await newActor("finance");
  for (let sent = 0; sent < 60; sent++) await upload(ann, claim());
});

test("an upload", async () => {
  expect(await statementsOf(() => upload(ann, claim()))).toHaveLength(13);
});

test.each([
  ["approved", 11],
  ["rejected", 10],
])("a decision: %s", async (status, statements) => {
  const { id } = await upload(ann, claim());
  expect(await statementsOf(() => changeStatus(fay, id, { status, reason: "Checked." }))).toHaveLength(statements);
});

test.each([1, 50])("a page of %i expenses", async (limit) => {
  expect(await statementsOf(() => listExpenses(SERVICE_KEY, { sort: "-created_at", limit }))).toHaveLength(4);
});
