// Stands in for the decoder process, whose start would take longer than a whole simulated month.
import { statementIn } from "@/infra/tables/read-statement";
import { readingOf } from "./purchases";

export class Decoder {
  async run(task, input) {
    if (task === "statement") return { result: await statementIn(input) };
    return task === "read" ? readingOf(input.file.bytes) : { unreadable: "A simulated file has no picture." };
  }

  stop() {}
}
