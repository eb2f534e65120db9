import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { openData } from "@/services/system/open";
import { settings } from "../settings";
import { read, write } from "./client";

beforeAll(() => openData());

const add = (db, key) => db.person.create({ data: { key, employeeId: key, name: key, role: "employee" } });
const exists = async (key) => (await read().person.count({ where: { key } })) === 1;

test("one request's rollback neither shows through to a read nor undoes another's write", async () => {
  let seenMeanwhile;
  const failing = write(async (tx) => {
    await add(tx, "rolled-back");
    seenMeanwhile = await exists("rolled-back");
    await sleep(30);
    throw new Error("refused");
  });
  await Promise.allSettled([failing, write((tx) => add(tx, "kept"))]);
  expect([seenMeanwhile, await exists("rolled-back"), await exists("kept")]).toEqual([false, false, true]);
});

test("writes that share a commit still fail alone, and each sees those before it", async () => {
  const outcomes = await Promise.allSettled(
    ["one", "two", "one", "three"].map((key, place) =>
      write((tx) => add(tx, `${key}-${place}`).then(() => add(tx, key))),
    ),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled", "rejected", "fulfilled"]);
  expect(await Promise.all(["one-0", "one-2", "three"].map(exists))).toEqual([true, false, true]);
});

test("the reading connection cannot write", async () => {
  await expect(add(read(), "stray")).rejects.toThrow(/readonly/);
});

test("writes are synced in full, to a write-ahead log, with foreign keys", async () => {
  const pragmas = await write((tx) =>
    tx.$queryRawUnsafe("SELECT * FROM pragma_synchronous, pragma_journal_mode, pragma_foreign_keys"),
  );
  expect(pragmas).toEqual([{ synchronous: 2n, journal_mode: "wal", foreign_keys: 1n }]);
});

test("a transaction holds the write lock before its first read", async () => {
  const otherProcess = new Database(settings().DATABASE_FILE, { timeout: 0 });
  await write(async () => expect(() => otherProcess.exec("BEGIN IMMEDIATE")).toThrow(/locked/));
  otherProcess.close();
});

test("the write-ahead log is emptied as it grows", async () => {
  const name = "x".repeat(2 ** 21);
  for (let count = 0; count < 24; count++)
    await write((tx) =>
      tx.person.create({ data: { key: `long-${count}`, employeeId: "long", name, role: "employee" } }),
    );
  expect(statSync(`${settings().DATABASE_FILE}-wal`).size).toBeLessThan(24 * 2 ** 20);
});
