// strace watches the server's system calls, and makes some fail.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync, rmSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { ON_ONE_MACHINE } from "../support/backends";
import { expect, test } from "../support/test";

test.skip(process.platform !== "linux", "It needs strace.");

async function traced(app, options, work) {
  const file = path.join(app.folder, "trace.txt");
  const strace = spawn("strace", ["-f", "-y", "-o", file, "-p", app.server.pid, ...options]);
  expect(String(await once(strace.stderr, "data"))).toContain("attached");
  const result = await work().finally(() => strace.kill() && once(strace, "exit"));
  return { ...result, calls: readFileSync(file, "utf8") };
}

test("the file, its folder and the commit are synced, in that order, before the answer", async ({ newApp }) => {
  const app = await newApp.running(ON_ONE_MACHINE);
  const upload = () => app.service.upload({ employee_id: "a" });
  await upload();
  const { calls } = await traced(app, ["-e", "trace=fsync,fdatasync,rename,renameat,renameat2,write,writev"], upload);
  expect(calls).toMatch(
    /sync\(\d+<\S+\/\.incoming\/.*rename.*sync\(\d+<\S+\/\d{4}\/\d\d>.*sync\(\d+<\S+chitbook\.db-wal>.*HTTP\/1\.1 201/s,
  );
});

test("a full or failing disk gives a 507 or 503, leaves nothing, and is got over", async ({ newApp }) => {
  const app = await newApp.running(ON_ONE_MACHINE);
  const first = await app.service.receipt({ employee_id: "a" });
  const uploads = (delays = [0, 0, 0]) =>
    Promise.all(delays.map((delay) => setTimeout(delay).then(() => app.service.upload({ employee_id: "a" }))));
  // So that one upload is cleared away while the next is committed.
  const spreadOut = Array.from({ length: 30 }, (_, place) => place * 10);
  // SQLite writes with pwrite, and files are synced.
  for (const [fault, status] of [
    ["pwrite64:error=ENOSPC", 507],
    ["fsync:error=ENOSPC", 507],
    ["pwrite64:error=EIO", 503],
  ]) {
    const failed = await traced(app, ["-e", `inject=${fault}`], async () => ({ answers: await uploads(spreadOut) }));
    expect(
      failed.answers.map((answer) => answer.status),
      fault,
    ).toEqual(spreadOut.map(() => status));
    expect(await app.data.files(), fault).toEqual([first.stored_path]);
    expect((await app.service.patch(`/receipts/${first.id}`, { description: fault })).status).toBe(200);
  }

  const folder = path.join(app.folder, "receipts");
  renameSync(folder, `${folder}-away`);
  writeFileSync(folder, "");
  expect([(await app.nobody.get("/readyz")).status, (await uploads())[0].status]).toEqual([503, 503]);
  rmSync(folder);
  renameSync(`${folder}-away`, folder);
  expect([(await app.nobody.get("/readyz")).status, (await uploads())[0].status]).toEqual([200, 201]);
  expect((await app.cli(["verify"])).stdout).toContain("4 receipts");
});
