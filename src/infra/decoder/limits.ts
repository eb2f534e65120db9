import { problemInWords, type Problem } from "@/domain/reading/problem";

/** Twice the largest phone cameras' default. A picture is refused by its header, before any pixel is decoded. */
export const MAX_PIXELS = 110_000_000;

/** A HEIC is decoded whole in memory, at four bytes a pixel and twice over. */
export const MAX_HEIC_PIXELS = 52_000_000;

export const MAX_SHOWN_PAGES = 200;

export const TASK_TIMEOUT_MS = 60_000;

/** The file is at fault, so trying again will not help. The message is for the people who see the receipt. */
export class UnreadableError extends Error {
  constructor(
    readonly problem: Problem,
    options?: ErrorOptions,
  ) {
    super(problemInWords(problem), options);
  }
}

/** Of a longer PDF, the first pages and the last are read: that is where names and totals stand. */
export const MAX_READ_PAGES = 12;

/** Of those, how many may need recognition, which takes seconds where a text layer takes milliseconds. */
export const MAX_RECOGNISED_PAGES = 4;

/** Pieces of text taken from one page. A page of noise would otherwise run into the time limit. */
export const MAX_PAGE_FRAGMENTS = 400;

export const MAX_PAGE_CHARACTERS = 20_000;

/** A larger file inside a PDF is not looked at for an e-invoice. */
export const MAX_ATTACHMENT_BYTES = 20_000_000;
