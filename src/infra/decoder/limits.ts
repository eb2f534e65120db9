import { problemInWords, type Problem } from "@/domain/reading/problem";

/** About twice the default of the largest phone cameras. It is checked against the header, before any decoding. */
export const MAX_PIXELS = 110_000_000;

/** Lower, because a HEIC is decoded entirely in memory, in two copies of four bytes a pixel. */
export const MAX_HEIC_PIXELS = 52_000_000;

export const MAX_SHOWN_PAGES = 200;

export const TASK_TIMEOUT_MS = 60_000;

/** The file itself is bad, so a retry will not help. The message is shown to users. */
export class UnreadableError extends Error {
  constructor(
    readonly problem: Problem,
    options?: ErrorOptions,
  ) {
    super(problemInWords(problem), options);
  }
}

/** In a longer PDF, only the first pages and the last are read, because that is where names and totals appear. */
export const MAX_READ_PAGES = 12;

/** The most pages to run OCR on. OCR takes seconds a page, while a text layer takes milliseconds. */
export const MAX_RECOGNISED_PAGES = 4;

/** The most text fragments to recognise on one page. A noisy page would otherwise hit the timeout. */
export const MAX_PAGE_FRAGMENTS = 400;

export const MAX_PAGE_CHARACTERS = 20_000;

/** Larger PDF attachments are not checked for an e-invoice. */
export const MAX_ATTACHMENT_BYTES = 20_000_000;
