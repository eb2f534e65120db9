import { Refusal, tooLarge } from "@/domain/errors/errors";
import { badTable } from "@/domain/tables/table";
import { sizeInWords } from "@/domain/text/text";
import { Decoder } from "@/infra/decoder/process";
import type { TaskInput } from "@/infra/decoder/tasks";

export type { TableFile } from "@/infra/tables/sheets";

/** The ECB's full rate history as XML is about half this size. */
export const MAX_TABLE_BYTES = 16 * 1024 * 1024;

export const tableTooLarge = () => tooLarge(`A file to import can have at most ${sizeInWords(MAX_TABLE_BYTES)}.`);

/** Parses in a separate process, so that a huge or malicious workbook cannot block the server or exhaust its memory. */
export async function decodeTable<Name extends "people" | "rates" | "statement">(name: Name, input: TaskInput<Name>) {
  if (input.bytes.length > MAX_TABLE_BYTES) throw tableTooLarge();
  const decoder = new Decoder();
  const answer = await decoder.run(name, input);
  decoder.stop();
  if ("result" in answer) return answer.result;
  if ("error" in answer) throw badTable(`This file could not be read. ${answer.error}`);
  throw new Refusal(422, answer.refusal?.code ?? "bad_table", answer.unreadable, answer.refusal?.fields);
}
