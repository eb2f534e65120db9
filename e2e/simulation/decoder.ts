// Stands in for the decoder process, whose start would take longer than a whole simulated month. A file is the text of
// a paper, which the real reader then interprets.
import { interpret } from "@/domain/reading/interpret";
import { statementIn } from "@/infra/tables/read-statement";

/** Two `shot`s of one paper are different files. Two spaces part the columns of a row. */
export const fileShowing = (rows, shot = 1) => Buffer.from(["%PDF-1.7", shot, ...rows].join("\n"));

const fragmentsOf = (rows) =>
  rows.flatMap((row, line) =>
    row.split("  ").map((text, column) => ({
      ...{ text, left: column * 300, right: column * 300 + 200, middle: line * 20, height: 14, confidence: 1 },
      region: { page: 1, x: column / 4, y: 0.1 + line / 50, width: 0.2, height: 0.02 },
    })),
  );

const readings = new Map();

function readingOf(bytes) {
  const [, shot, ...rows] = Buffer.from(bytes).toString().split("\n");
  if (shot === "blurred") return { unreadable: "It is blurred.", problem: { code: "failed" } };
  if (!readings.has(rows.join())) readings.set(rows.join(), interpret([fragmentsOf(rows)], "2026-12-01"));
  return { result: { reading: readings.get(rows.join()), pictureHash: "0".repeat(64) } };
}

export class Decoder {
  async run(task, input) {
    if (task === "statement") return { result: await statementIn(input) };
    return task === "read" ? readingOf(input.file.bytes) : { unreadable: "A simulated file has no picture." };
  }

  stop() {}
}
