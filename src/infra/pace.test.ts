import { expect, test } from "vitest";
import { Pace } from "./pace";
import { inSlices } from "./slices";

test("slices settle at what fits the aim, within their bounds", () => {
  const settled = (msPerRow) => {
    const pace = new Pace(400);
    for (let slice = 0; slice < 10; slice++) pace.note(pace.size * msPerRow);
    return pace.size;
  };
  expect([0, 0.01, 0.5, 1000].map(settled)).toEqual([400, 400, 100, 50]);
});

test("slices of changing size hold each item once, in order", async () => {
  const items = Array.from({ length: 1000 }, (_, at) => at);
  const pace = new Pace(400);
  const slices = [];
  for await (const slice of inSlices(items, pace)) pace.note(slices.push(slice) % 2 ? 1 : 200);
  expect(slices.slice(0, 3).map(({ length }) => length)).toEqual([100, 200, 50]);
  expect(slices.flat()).toEqual(items);
});
