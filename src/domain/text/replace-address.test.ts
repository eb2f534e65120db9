import { expect, test } from "vitest";
import { replaceAddress } from "./replace-address";

test.each([
  ["an@example.com", "X"],
  ["Ask an@example.com. Or <an@example.com>, 'an@example.com'...", "Ask X. Or <X>, 'X'..."],
  ["連絡先はan@example.comです", "連絡先はXです"],
])("replaces the address in %s", (text, expected) => {
  expect(replaceAddress(text, "an@example.com", "X")).toBe(expected);
});

test.each(["jan@example.com", "li.an@example.com", "o'an@example.com", "an@example.com.au", "an@example.company"])(
  "leaves %s alone",
  (text) => expect(replaceAddress(text, "an@example.com", "X")).toBe(text),
);
