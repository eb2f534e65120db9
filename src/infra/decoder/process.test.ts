import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { settings } from "../settings";
import { Decoder } from "./process";

test("a task that hangs or crashes the decoder fails alone", async () => {
  const script = path.join(settings().DATA_DIR, "decoder.mjs");
  writeFileSync(
    script,
    `process.on("message", ({ name, input }) => {
      while (name === "hang");
      if (name === "crash") process.kill(process.pid, "SIGKILL");
      process.send({ result: input });
    });`,
  );
  const decoder = new Decoder(script, 3000);
  const answers = await Promise.all(
    ["echo", "hang", "echo", "crash", "echo"].map((name, place) => decoder.run(name, place)),
  );
  decoder.stop();
  expect(answers).toEqual([
    { result: 0 },
    { error: "Decoding took over 3 s." },
    { result: 2 },
    { error: "The decoder crashed." },
    { result: 4 },
  ]);
});
