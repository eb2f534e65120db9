import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { CLAIM, uniquePdf } from "../support/files";
import { Load, allReceipts } from "../support/load";
import { expect, test } from "../support/test";

const KILLS = 20;

test(`after ${KILLS} kills under uploads and decisions, nothing acknowledged is lost`, async ({ newApp }) => {
  test.setTimeout(600_000);
  const app = await newApp();
  const load = new Load(app);
  for (let kill = 0; kill < KILLS; kill++) {
    await app.start();
    const before = load.acknowledged.size;
    load.start();
    await expect.poll(() => load.acknowledged.size, { intervals: [20] }).toBeGreaterThan(before + 4);
    await sleep(kill * 7);
    await Promise.all([app.stop("SIGKILL"), load.stop()]);
  }
  await app.start();
  const kept = new Map((await allReceipts(app.service)).map((receipt) => [receipt.id, receipt]));
  for (const [id, known] of load.acknowledged) expect(kept.get(id), id).toMatchObject(known);
  await expect.poll(async () => (await app.data.files()).filter((file) => file.startsWith(".incoming"))).toEqual([]);
  expect(await app.cli(["verify"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`${kept.size} receipts`),
  });
});

test("SIGTERM lets an upload that is under way finish", async ({ newApp }) => {
  const app = await newApp.running();
  const form = new FormData();
  for (const [name, value] of Object.entries({
    ...CLAIM,
    employee_id: "a",
    file: new File([uniquePdf(), Buffer.alloc(9000)], "a.pdf"),
  }))
    form.set(name, value);
  const encoded = new Response(form);
  const body = Buffer.from(await encoded.arrayBuffer());
  const upload = request(`${app.url}/receipts`, {
    method: "POST",
    headers: { ...app.service.headers, ...Object.fromEntries(encoded.headers) },
  });
  upload.write(body.subarray(0, -500));
  await expect.poll(() => app.data.files()).toHaveLength(1);

  const stopped = app.stop();
  await expect.poll(() => app.nobody.get("/healthz").catch(() => "refused")).toBe("refused");
  const [answer] = await once(upload.end(body.subarray(-500)), "response");
  expect([answer.resume().statusCode, await stopped]).toEqual([201, 0]);
});
