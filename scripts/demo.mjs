import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { prepare } from "./prepare.mjs";
import { ROOT, run } from "./run.mjs";

const folder = path.join(ROOT, "data-demo");
const signIns = path.join(folder, "sign-ins.txt");

// A blank setting hides the one in .env, so that the demo never touches real data or services.
const hidden = [
  "DATABASE_URL",
  "UPLOAD_DIR",
  "AUTH_SECRET",
  "SMTP_URL",
  "IMAP_URL",
  "RECEIPTS_ADDRESS",
  "CLAMD_URL",
  "OIDC_ISSUER",
  "OIDC_CLIENT_ID",
  "OIDC_CLIENT_SECRET",
];
Object.assign(process.env, Object.fromEntries(hidden.map((name) => [name, ""])), { DATA_DIR: folder });
// These may be set for the demo, but not by .env.
for (const name of ["APP_URL", "API_KEY"]) process.env[name] ??= "";

await prepare({ pages: true });
if (!existsSync(signIns)) {
  console.error("Drawing sample receipts…");
  rmSync(folder, { recursive: true, force: true });
  writeFileSync(signIns, run(process.execPath, ["dist/cli.mjs", "demo"], { stdout: "pipe" }), { mode: 0o600 });
}
console.log(readFileSync(signIns, "utf8"));

process.argv.splice(2, 0, "serve");
await import("./launch.mjs");
