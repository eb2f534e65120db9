// npm runs this before it packs the project, after an install in a checkout, and to install from a git address.
import { existsSync } from "node:fs";
import { prepare } from "./prepare.mjs";
import { at } from "./run.mjs";

const hasJustInstalled =
  ["install", "ci"].includes(process.env.npm_command ?? "") && existsSync(at("node_modules/esbuild"));
if (!process.env.CHITBOOK_IS_INSTALLING) await prepare({ pages: true, isInstalled: hasJustInstalled });
