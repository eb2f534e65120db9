import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import sharp from "sharp";
import { CLI } from "../support/app";
import { ubl } from "../support/e-invoices";
import { heic, pdf } from "../support/files";
import { expect, test } from "../support/test";
import { KOREAN, foreignPhoto, takenAgain, tillPdf, tillPhoto } from "../support/till";

const READ = {
  merchant: "Harbour Lane Cafe",
  expense_date: "2026-02-27",
  amount: "18.45",
  currency: "USD",
  tax: "1.54",
};
const NOTHING = { merchant: null, expense_date: null, amount: null, currency: null, tax: null };

function save(app, files) {
  for (const [name, bytes] of Object.entries(files)) writeFileSync(path.join(app.folder, name), bytes);
  return Object.keys(files);
}

const linesOf = (output) =>
  output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("read prints a line for each file, in order, whichever way up it is, with no database", async ({ newApp }) => {
  const app = await newApp();
  const photo = await tillPhoto();
  const readable = save(app, {
    "born-digital.pdf": await tillPdf(),
    "photo.jpg": photo,
    "upside-down.png": await sharp(photo).rotate(180).png().toBuffer(),
    "askew.webp": await sharp(photo)
      .rotate(-17, { background: "#444" })
      .modulate({ brightness: 0.4 })
      .webp()
      .toBuffer(),
    "sideways.jpg": await takenAgain(photo),
  });
  const unreadable = save(app, {
    "locked.pdf": await pdf([["Total 5.00"]], { userPassword: "x" }),
    "notes.txt": "Total 5.00",
  });
  const { code, stdout } = await app.cli(["read", ...readable, ...unreadable], { env: { DATA_DIR: "unused" } });
  expect(linesOf(stdout)).toEqual([
    ...readable.map((file) => ({ file, ...READ })),
    { file: "locked.pdf", ...NOTHING, error: "This PDF needs a password." },
    { file: "notes.txt", ...NOTHING, error: expect.stringContaining("not a JPEG") },
  ]);
  expect([code, existsSync(path.join(app.folder, "unused"))]).toEqual([0, false]);

  const missing = await app.cli(["read", "absent.jpg", "photo.jpg"]);
  expect(linesOf(missing.stdout)).toMatchObject([NOTHING, READ]);
  expect(missing).toMatchObject({ code: 1, stderr: "error: 1 file could not be opened: absent.jpg\n" });
});

test("no engine opens a network socket", async ({ newApp }) => {
  test.skip(process.platform !== "linux", "It watches system calls with strace.");
  const app = await newApp();
  async function traced(...args) {
    const trace = ["-f", "-qq", "-e", "trace=socket", "-o", "trace.txt", process.execPath, ...args];
    const { stdout } = await promisify(execFile)("strace", trace, { cwd: app.folder });
    return { stdout, sockets: readFileSync(path.join(app.folder, "trace.txt"), "utf8").match(/socket\(AF_INET.*/g) };
  }

  // The control: a socket in a child process is seen.
  const child = `require("net").createServer().listen(0, "127.0.0.1").unref()`;
  expect(
    (await traced("-e", `require("child_process").execFileSync(process.execPath, ["-e", '${child}'])`)).sockets,
  ).not.toBeNull();

  const files = save(app, {
    "a.jpg": await tillPhoto(),
    "b.pdf": await tillPdf(),
    "c.heic": heic(),
    "d.xml": ubl(),
    "e.png": await foreignPhoto(KOREAN),
  });
  const { stdout, sockets } = await traced(CLI, "read", ...files);
  expect(linesOf(stdout).slice(0, 2)).toMatchObject([READ, READ]);
  expect(linesOf(stdout).slice(3)).toMatchObject([{ amount: "119.00" }, { amount: "5500" }]);
  expect(sockets).toBeNull();
});

test("read gives a credit note a minus, and reads Korean", async ({ newApp }) => {
  const app = await newApp();
  const files = save(app, { "credit.xml": ubl({ root: "CreditNote" }), "seoul.png": await foreignPhoto(KOREAN) });
  expect(linesOf((await app.cli(["read", ...files])).stdout)).toMatchObject([
    { amount: "-119.00", tax: "-19.00", currency: "EUR" },
    { amount: "5500", currency: "KRW", expense_date: "2026-02-17" },
  ]);
});
