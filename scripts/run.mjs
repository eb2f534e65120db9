// The scripts in this folder run before anything is installed, so they are plain JavaScript, typed by comments.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(fileURLToPath(import.meta.url), "../..");

/** @param {string[]} parts */
export const at = (...parts) => path.join(ROOT, ...parts);

/** Turns off each tool's telemetry and update check, and the download of GPU libraries. */
export const QUIET = {
  NEXT_TELEMETRY_DISABLED: "1",
  CHECKPOINT_DISABLE: "1",
  ORT_DISABLE_TELEMETRY: "1",
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  SCARF_ANALYTICS: "false",
  ONNXRUNTIME_NODE_INSTALL: "skip",
  PRISMA_HIDE_UPDATE_MESSAGE: "1",
};

/** @param {string} why @returns {never} */
export function fail(why) {
  console.error(`error: ${why}`);
  process.exit(1);
}

/**
 * Runs a command in the project's folder, and ends this process if it fails.
 * Its output goes to standard error unless `stdout` says otherwise.
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: Record<string, string>, stdout?: "inherit" | "pipe" }} [options]
 */
export function run(command, args, { env, stdout } = {}) {
  const result = spawnSync(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...QUIET, ...env },
    stdio: ["ignore", stdout ?? 2, 2],
    encoding: "utf8",
    shell: process.platform === "win32" && command === "npm",
  });
  if (result.status !== 0)
    fail(`${[command, ...args].join(" ")} failed${result.error ? `: ${result.error.message}` : "."}`);
  return result.stdout;
}

/**
 * Runs a script of an installed package with this Node.
 * @param {string} script
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 */
export const runTool = (script, args, options) =>
  run(process.execPath, [path.join("node_modules", script), ...args], options);
