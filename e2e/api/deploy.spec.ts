import { readFileSync } from "node:fs";
import { expect, test } from "../support/test";

const textOf = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

test("packages whose private parts are used have exact versions, since a packed install has no lock file", () => {
  const { dependencies } = JSON.parse(textOf("package.json"));
  for (const name of ["compress-commons", "openid-client", "pg-boss", "zip-stream"])
    expect(dependencies[name], name).toMatch(/^\d+\.\d+\.\d+$/);
});

test("each image in the Compose file has a tag, and its scanner refuses what it gave up on", () => {
  const compose = textOf("deploy/compose.yml");
  expect(compose.match(/(?<=image: )\S+/g).filter((image) => !/:(?!latest)/.test(image))).toEqual([]);
  expect(compose).toMatch(/clamav-debian[^]*AlertExceedsMax: "yes"/);
});
