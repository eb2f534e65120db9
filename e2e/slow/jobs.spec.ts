import { once } from "node:events";
import { expect, test } from "../support/test";
import { tillPhoto } from "../support/till";

test("jobs wait for a worker, and survive its being killed", async ({ newApp }) => {
  const app = await newApp.running();
  const [employee, admin] = [await app.person(), await app.admin()];
  const drafts = [];
  for (const cents of [1100, 2200, 3300, 4400])
    drafts.push(await employee.draft({}, { bytes: await tillPhoto({ cents }), name: "a.jpg" }));
  expect((await admin.query("jobs.overview")).body.waiting).toBe(4);

  const killed = app.spawn(["worker"]);
  await employee.read(drafts[0]).finally(() => killed.kill("SIGKILL"));
  expect((await employee.fresh(drafts[3])).reading.status).toBe("pending");

  const worker = app.spawn(["worker"]);
  const waiting = async () => (await admin.query("jobs.overview")).body.waiting;
  await expect
    .poll(waiting, { timeout: 90_000 })
    .toBe(0)
    .finally(() => worker.kill());
  expect(await once(worker, "exit")).toEqual([0, null]);
  expect((await employee.get("/receipts?sort=amount")).body.map(({ amount_cents }) => amount_cents)).toEqual([
    1100, 2200, 3300, 4400,
  ]);
});

test("a job that keeps failing ends as failed, and an admin retries it", async ({ newApp }) => {
  const app = await newApp.running();
  const [employee, admin] = [await app.person(), await app.admin()];
  const draft = await employee.draft({}, { bytes: await tillPhoto(), name: "a.jpg" });
  const bytes = await app.data.read(draft.stored_path);
  await app.stop();
  await app.data.remove(draft.stored_path);
  await app.start({ WORKERS: "1" });

  expect(await employee.read(draft)).toMatchObject({ reading: { status: "failed" }, flags: [{ kind: "unreadable" }] });
  expect((await admin.query("jobs.overview")).body.failed).toMatchObject([
    { kind: "read", subject: draft.id, failures: 3 },
  ]);

  await app.data.write(draft.stored_path, bytes);
  expect((await admin.mutate("jobs.retry", {})).body).toEqual({ count: 1 });
  await expect.poll(() => employee.fresh(draft), { timeout: 60_000 }).toMatchObject({ amount_cents: 1845, flags: [] });
});
