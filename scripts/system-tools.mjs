import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { ROOT, fail } from "./run.mjs";

/** @param {string} command @param {string[]} args */
export const succeeds = (command, args) =>
  spawnSync(command, args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  }).status === 0;

/** Every place where a program of that name could be. @param {string} name */
export const placesOf = (name) =>
  [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin"].map((folder) => path.join(folder, name));

/** As root, or where sudo asks for no password. @param {string[]} packages */
export function installWithApt(packages) {
  console.error(`Installing ${packages.join(", ")}…`);
  /** @param {string[]} args */
  const apt = (...args) =>
    process.getuid?.() === 0 ? succeeds("apt-get", args) : succeeds("sudo", ["-n", "apt-get", ...args]);
  return apt("update", "-qq") && apt("install", "-y", "-qq", "--no-install-recommends", ...packages);
}

/** @param {Record<string, string>} packagesByProgram Debian's package for each program that the tests call. */
export function ensurePrograms(packagesByProgram) {
  const missing = Object.entries(packagesByProgram).filter(([program]) => !placesOf(program).some(existsSync));
  if (missing.length > 0 && !installWithApt(missing.map(([, name]) => name))) {
    fail(`The tests need ${missing.map(([program]) => program).join(", ")}, which could not be installed.`);
  }
}
