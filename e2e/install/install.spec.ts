// What `npm install` gives in an empty folder outside the checkout. It needs the npm registry, and takes minutes.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test, visitAs } from "../support/browser";
import { tillPhoto } from "../support/till";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

// Without what `npm run` and the test runner set, as in a user's own shell.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|ONNX|INIT_CWD|FORCE_COLOR)/.test(name),
  ),
);
const npm = (cwd, ...args) =>
  execFileSync("npm", args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const SOURCES = {
  "the packed tarball": (folder) =>
    path.join(folder, npm(ROOT, "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1)),
  "the last commit, by its git address": () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, sourceIn] of Object.entries(SOURCES)) {
  test(`${name} gives a command that takes, reads and shows a receipt`, async ({ page, newApp }) => {
    test.setTimeout(30 * 60_000);
    const app = await newApp({ WORKERS: "1", DATA_DIR: "" });
    writeFileSync(path.join(app.folder, "package.json"), "{}");
    npm(app.folder, "install", "--loglevel=error", sourceIn(app.folder));
    const installedAt = Date.now();
    app.program = path.join(app.folder, "node_modules/.bin/chitbook");
    await app.start();

    const receipt = await app.service.receipt({ employee_id: "a" }, { bytes: await tillPhoto(), name: "a.jpg" });
    expect((await app.service.read(receipt)).reading).toMatchObject({ status: "done", amount_cents: 1845 });
    expect((await app.service.get("/reports/monthly?month=2026-02&format=pdf")).bytes.toString()).toContain("%%EOF");
    await visitAs(page, app, await app.person("finance"), "/review");
    await expect(page.getByRole("img", { name: "Where the total was read" })).toBeVisible();

    expect(existsSync(path.join(app.folder, "data/receipts", receipt.stored_path))).toBe(true);
    const installed = readdirSync(path.join(app.folder, "node_modules"), { recursive: true });
    expect(
      installed.filter((file) => statSync(path.join(app.folder, "node_modules", file)).mtimeMs > installedAt),
    ).toEqual([]);
  });
}
