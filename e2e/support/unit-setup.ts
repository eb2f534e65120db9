// Runs before each unit test file, which thereby has a data folder of its own and repeatable property tests.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";
import { parseSettings } from "@/infra/settings";
import { shared } from "@/infra/shared";
import { backendSettings } from "./backends";

fc.configureGlobal({ seed: 20260227 });

const folder = mkdtempSync(path.join(tmpdir(), "chitbook-unit-"));
const env = { DATA_DIR: folder, LOG_LEVEL: "error", ...(await backendSettings()) };
Object.assign(process.env, env);
shared("settings", () => parseSettings(env));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
