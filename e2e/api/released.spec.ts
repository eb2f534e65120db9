// The two promises: what a release offered is still there, and what it stored still opens.
import path from "node:path";
import { z } from "zod";
import { appRouter } from "@/api/trpc/router";
import { ON_ONE_MACHINE } from "../support/backends";
import { RELEASES, expectWhole, fixture, unpack } from "../support/released";
import { breaksOf } from "../support/schema-breaks";
import { expect, test } from "../support/test";

const objectOf = (properties, required = []) => ({ type: "object", properties, required });
const mapped = (all = {}, map) => Object.fromEntries(Object.entries(all).map(([name, one]) => [name, map(one)]));
const byType = (content) => objectOf(mapped(content, ({ schema = {} }) => schema));

const inputOf = ({ parameters, requestBody }) =>
  objectOf(
    {
      ...Object.fromEntries(parameters.map((one) => [`${one.in} ${one.name}`, one.schema])),
      body: byType(requestBody?.content),
    },
    parameters.filter(({ required }) => required).map((one) => `${one.in} ${one.name}`),
  );
const outputOf = ({ responses }) => objectOf(mapped(responses, ({ content }) => byType(content)));

for (const release of RELEASES) {
  test(`every route of ${release} is there, and takes and gives what it did`, async ({ app }) => {
    const released = JSON.parse(fixture(release, "openapi.json"));
    const { paths, components } = (await app.nobody.get("/openapi.json")).body;
    for (const [route, methods] of Object.entries(released.paths)) {
      for (const [method, was] of Object.entries(methods)) {
        const now = paths[route]?.[method];
        expect(now, `${method} ${route}`).toMatchObject({ operationId: was.operationId });
        const breaks = [...breaksOf(inputOf(was), inputOf(now), true), ...breaksOf(outputOf(was), outputOf(now))];
        expect(breaks, `${method} ${route}`).toEqual([]);
      }
    }
    const errorOf = ({ responses }) => byType(responses.Error.content);
    expect(breaksOf(errorOf(released.components), errorOf(components))).toEqual([]);
  });

  test(`every procedure of ${release} is there, and takes what it did`, () => {
    for (const [name, was] of Object.entries(JSON.parse(fixture(release, "procedures.json")))) {
      const { type, inputs: [input] = [] } = appRouter._def.procedures[name]?._def ?? {};
      expect(type, name).toBe(was.type);
      if (was.input) expect(breaksOf(was.input, z.toJSONSchema(input, { io: "input" }), true), name).toEqual([]);
      else expect(input?.safeParse(undefined).success ?? true, name).toBe(true);
    }
  });

  test(`a data folder of ${release} opens whole`, async ({ newApp }) => {
    const app = await newApp(ON_ONE_MACHINE);
    await expectWhole(app, unpack(release, "data.zip", app.folder));
  });

  test(`a backup of ${release} restores whole, and can be backed up onto`, async ({ newApp }) => {
    const app = await newApp();
    const scene = unpack(release, "backup.zip", path.join(app.folder, "backup"));
    expect((await app.cli(["restore", "backup"])).code).toBe(0);
    await expectWhole(app, scene);
    expect((await app.cli(["backup", "backup"])).stdout).toContain("; 2 files copied");
  });
}

test("the comparison of schemas notices each kind of break", () => {
  const [text, whole] = [{ type: "string" }, { type: "integer" }];
  const released = objectOf({ a: text, b: whole, c: { ...text, enum: ["x", "y"] }, d: text }, ["a"]);
  const changed = objectOf({ a: text, b: text, c: { ...text, enum: ["x"] }, d: { anyOf: [text, { type: "null" }] } });
  expect(breaksOf(released, changed, false)).toHaveLength(4);
  expect(breaksOf(released, changed, true)).toHaveLength(2);
  expect(breaksOf(released, objectOf({ ...released.properties, e: text }, ["e"]), true)).toEqual([" requires e"]);
  expect(breaksOf(released, objectOf({}, ["a"]), false)).toHaveLength(4);
  expect(breaksOf(text, { ...text, maxLength: 5 }, true)).toHaveLength(1);
});
