import { readFile, stat } from "node:fs/promises";
import { localDay } from "@/domain/dates/calendar";
import { errorMessage } from "@/domain/errors/errors";
import { detectFileType } from "@/domain/files/file-types";
import type { Reading } from "@/domain/reading/reading";
import { UnreadableError } from "@/infra/decoder/limits";
import { Decoder } from "@/infra/decoder/process";

const MAX_BYTES = 100 * 1024 * 1024;

export async function sourceAt(file: string) {
  if ((await stat(file)).size > MAX_BYTES) throw new UnreadableError({ code: "too_many_bytes", limit: MAX_BYTES });
  const bytes = await readFile(file);
  const type = detectFileType(bytes);
  if (!type) throw new UnreadableError({ code: "unknown_type" });
  return { bytes, type };
}

interface FileReading {
  reading?: Reading;
  problem?: string;
  isMissing?: boolean;
}

async function readOne(file: string, decoder: Decoder): Promise<FileReading> {
  try {
    const answer = await decoder.run("read", { file: await sourceAt(file), today: localDay(new Date()) });
    return "result" in answer ? answer.result : { problem: "error" in answer ? answer.error : answer.unreadable };
  } catch (error) {
    return { problem: errorMessage(error), isMissing: !(error instanceof UnreadableError) };
  }
}

/** Reads local files the same way as uploads, without needing settings or a database. */
export async function* readFiles(files: string[]): AsyncGenerator<FileReading & { file: string }> {
  const decoder = new Decoder();
  try {
    for (const file of files) yield { file, ...(await readOne(file, decoder)) };
  } finally {
    decoder.stop();
  }
}
