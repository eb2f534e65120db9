import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { copyApiDocs, copyModels, copyOnnxRuntime, drawIcons } from "./assets.mjs";
import { writePostgresSchema } from "./postgres-schema.mjs";
import { at, fail, ROOT, run, runTool } from "./run.mjs";

/** @param {string} entry A file or folder. @returns {string[]} */
function filesOf(entry) {
  if (!statSync(at(entry)).isDirectory()) return [entry];
  const names = readdirSync(at(entry)).filter((name) => !name.startsWith("generated") && !name.endsWith(".test.ts"));
  return names.sort().flatMap((name) => filesOf(path.join(entry, name)));
}

/**
 * Does a step unless its inputs are as they were when it was last done. The record lies among the step's output.
 * @param {{ doing: string, inputs: string[], record: string }} description
 * @param {() => unknown} work
 */
async function step({ doing, inputs, record }, work) {
  // Native modules are built for one version of Node.
  const hash = createHash("sha256").update(`${process.versions.modules} ${process.platform} ${process.arch}`);
  for (const file of ["package-lock.json", ...inputs].flatMap(filesOf))
    hash.update(file).update(readFileSync(at(file)));
  const fingerprint = hash.digest("hex");
  if (existsSync(at(record)) && readFileSync(at(record), "utf8") === fingerprint) return;
  console.error(`${doing}…`);
  rmSync(at(record), { force: true });
  await work();
  writeFileSync(at(record), fingerprint);
}

async function bundleCommands() {
  const { build } = await import("esbuild");
  rmSync(at("dist"), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: {
      cli: "src/cli/main.ts",
      decoder: "src/infra/decoder/main.ts",
      "bench-fit": "src/bench/fit.ts",
      "bench-reading": "src/bench/reading.ts",
      "bench-speed": "src/bench/speed.ts",
      "bench-tour": "src/bench/tour.ts",
    },
    outdir: "dist",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    packages: "external",
    external: ["#onnxruntime"],
    platform: "node",
    format: "esm",
    target: "node20",
  });
  await build({
    absWorkingDir: ROOT,
    entryPoints: ["src/client/service-worker.ts"],
    outfile: "public/sw.js",
    bundle: true,
    minify: true,
  });
}

/** Installs and builds what is missing or out of date. The pages take longest, and only serving needs them. @param {{ pages: boolean, isInstalled?: boolean }} needs */
export async function prepare({ pages, isInstalled }) {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major >= 24))
    fail(`Chitbook needs Node 20.19+, 22.12+ or 24+; this is ${process.version}.`);

  await step(
    { doing: "Installing packages", inputs: [], record: "node_modules/.installed" },
    () =>
      isInstalled ||
      run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"], { env: { CHITBOOK_IS_INSTALLING: "1" } }),
  );
  await step(
    {
      doing: "Generating the database client",
      inputs: ["prisma/schema.prisma"],
      record: "src/infra/db/generated/.built",
    },
    () => {
      for (const schema of ["prisma/schema.prisma", writePostgresSchema()]) {
        runTool("prisma/build/index.js", ["generate", "--config", "prisma/prisma.config.ts", "--schema", schema]);
      }
    },
  );
  await step({ doing: "Copying the API viewer", inputs: [], record: "public/swagger/.built" }, copyApiDocs);
  await step({ doing: "Drawing the icons", inputs: ["public/icon.svg"], record: "public/icons/.built" }, drawIcons);
  await step({ doing: "Copying the recognition runtime", inputs: [], record: "vendor/.built" }, copyOnnxRuntime);
  await step(
    { doing: "Preparing the recognition models", inputs: ["scripts/fold-model.mjs"], record: "vendor/models/.built" },
    copyModels,
  );
  const sources = ["src", "prisma/schema.prisma", "package.json", "tsconfig.json"];
  await step({ doing: "Building the commands", inputs: sources, record: "dist/.built" }, bundleCommands);
  if (!pages) return;
  // Turbopack links packages by symlinks, which a packed copy loses.
  await step({ doing: "Building the pages", inputs: [...sources, "next.config.mjs"], record: ".next/.built" }, () =>
    runTool("next/dist/bin/next", ["build", "--webpack"], { env: { NODE_ENV: "production" } }),
  );
}
