import { existsSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { SERVICE_KEY } from "@/domain/people/actor";
import { write } from "@/infra/db/client";
import { receiveFile } from "@/infra/files/incoming";
import { store } from "@/infra/files/store";
import { newId } from "@/infra/tokens";
import { upload } from "../../../e2e/support/services";
import { storedPathOf } from "../storage/keep";
import { openData } from "./open";
import { sweep } from "./sweep";

const HOUR = 3_600_000;
const exists = (storedPath) =>
  store
    .get()
    .open(storedPath)
    .then(buffer)
    .then(
      () => true,
      () => false,
    );
const setFounding = (createdAt) => write((tx) => tx.company.updateMany({ data: { createdAt: new Date(createdAt) } }));

async function orphan() {
  const storedPath = storedPathOf(newId(), "application/pdf", new Date());
  await store.get().keep((await receiveFile([Buffer.from("left")])).path, storedPath, "application/pdf");
  return storedPath;
}

async function sweepLater() {
  await sweep(Date.now() + HOUR);
}

beforeAll(() => openData());

test("a sweep clears what a crash left, and nothing that may be an expense's", async () => {
  await setFounding(Date.now() - HOUR);
  const half = await receiveFile([Buffer.from("half")]);
  const orphans = [await orphan(), await orphan()];
  await sweep();
  expect(existsSync(half.path)).toBe(true);

  // An empty database, and then one that knows few of the files.
  await sweepLater();
  const expenses = [await upload(SERVICE_KEY, { employee_id: "a" })];
  await sweepLater();
  expect([existsSync(half.path), await exists(orphans[0])]).toEqual([false, true]);

  // A database that is newer than the files.
  while (expenses.length < 5) expenses.push(await upload(SERVICE_KEY, { employee_id: "a" }));
  await setFounding(Date.now() + 5000);
  await sweepLater();
  expect(await exists(orphans[0])).toBe(true);

  await setFounding(Date.now() - HOUR);
  await write((tx) => tx.receipt.delete({ where: { id: expenses[0].id } }));
  await sweepLater();
  for (const file of orphans) expect([await exists(file), await exists(`.orphans/${file}`)]).toEqual([false, true]);
  for (const { stored_path } of expenses) expect(await exists(stored_path)).toBe(true);
});
