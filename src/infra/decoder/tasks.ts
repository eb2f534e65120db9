import type { Refusal } from "@/domain/errors/errors";
import type { Original } from "@/domain/mail/original";
import type { Problem } from "@/domain/reading/problem";
import { metadataOf } from "../pictures/metadata";
import { readingOf } from "../reading/reading";
import type { Bounds } from "../pictures/size";
import { fromPixels, pictureOf, type SourceFile } from "../pictures/picture";
import { pictureHashOf } from "../pictures/picture-hash";
import { statementIn } from "../tables/read-statement";
import { peopleIn, ratesIn } from "../tables/read-table";

/** The tasks that a decoder process can run. */
export const tasks = {
  metadata: metadataOf,
  people: peopleIn,
  rates: ratesIn,
  statement: statementIn,
  mail: async (raw: Uint8Array) => (await import("../mail-in/parse")).parseMail(raw),
  drawMail: async (mail: { merchant: string; original: Original }): Promise<Uint8Array> =>
    (await import("../mail-in/draw")).drawMail(mail),

  /** Encodes the preview from raw pixels, so it carries none of the original's metadata. */
  async preview({ file, page, most }: { file: SourceFile; page: number; most: Bounds }): Promise<Uint8Array> {
    return fromPixels(await pictureOf(file, page, most))
      .jpeg({ quality: 85 })
      .toBuffer();
  },

  async read({ file, today }: { file: SourceFile; today: string }) {
    const [reading, pictureHash] = await Promise.all([readingOf(file, today), pictureHashOf(file)]);
    return { reading, pictureHash };
  },
};

type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export type Answer<Result> =
  | { result: Result }
  | { unreadable: string; problem?: Problem; refusal?: Pick<Refusal, "code" | "fields"> }
  | { error: string };
