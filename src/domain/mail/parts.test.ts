import { expect, test } from "vitest";
import { isShownSmall } from "./parts";

test.each([
  ['<img width=96 height=96 src="cid:a@b">', true],
  ['<img src="cid:a@b" width="120" height="480">', false],
  ['<img width="100%" src="cid:a@b">', false],
  ['<img width=20 src="cid:other"><img src="cid:a@b">', false],
])("%s is a signature's picture: %s", (html, isSmall) => expect(isShownSmall(html, "<a@b>")).toBe(isSmall));
