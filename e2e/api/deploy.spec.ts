import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "../support/test";

const textOf = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

/** The text of all scripts that a packed install runs on the server. */
function serverScripts() {
  const scriptsIn = (folder) =>
    readdirSync(new URL(`../../${folder}`, import.meta.url), { recursive: true })
      .filter((name) => /\.m?js$/.test(name) && !name.startsWith("bench-"))
      .map((name) => textOf(`${folder}/${name}`));
  return ["dist", ".next/server", "vendor/onnxruntime-node"].flatMap(scriptsIn).join("\n");
}

test("a packed install has each package that the server loads, and none that only the build needs", () => {
  const { dependencies, devDependencies } = JSON.parse(textOf("package.json"));
  const scripts = serverScripts();
  const loaded = [...scripts.matchAll(/(?:from |import\(|require\()["']((?:@[\w-]+\/)?[\w.-]+)/g)].map(
    ([, name]) => name,
  );
  // Next.js loads React, and fonts are read as files.
  const isLoaded = (name) => loaded.includes(name) || /^react(-dom)?$|^@fontsource\/|^dejavu-/.test(name);
  expect(Object.keys(dependencies).filter((name) => !isLoaded(name))).toEqual([]);
  // Only a chunk of the benchmarks imports this one.
  expect(Object.keys(devDependencies).filter(isLoaded)).toEqual(["@playwright/test"]);
});

test("each image in the Compose file has a tag, and its scanner refuses what it gave up on", () => {
  const compose = textOf("deploy/compose.yml");
  expect(compose.match(/(?<=image: )\S+/g).filter((image) => !/:(?!latest)/.test(image))).toEqual([]);
  expect(compose).toMatch(/clamav-debian[^]*AlertExceedsMax: "yes"/);
});
