import { utcDay } from "../dates/calendar";
import { lacksReceipt, type Claim } from "../expenses/claim";
import type { Problem } from "../reading/problem";
import type { Objection } from "./objection";
import { paperObjections, type Paper } from "./paper";

type WhatWasRead = Paper & { problem: Problem | null };

export interface CheckedFile {
  originalFilename: string;
  /** This is null until the file has been read. */
  reading: WhatWasRead | null;
}

/** Clocks in Kiribati run this far ahead of UTC, and the traveller may be there. */
const EARLIEST_ZONE_MS = 14 * 3_600_000;

function unreadable({ originalFilename, reading }: CheckedFile, isOneOfSeveral: boolean): Objection[] {
  const isForeign = reading?.details.hasUnknownScript && !reading.amount;
  if (!reading || (!reading.problem && reading.text.trim() && !isForeign)) return [];
  const problem = reading.problem ?? { code: isForeign ? "unknown_script" : "no_text" };
  return [{ code: "unreadable", problem, filename: isOneOfSeveral ? originalFilename : undefined }];
}

/** Returns the objections that depend only on the expense and its own files. */
export function ownObjections(claim: Claim, uploadedAt: Date, files: CheckedFile[]): Objection[] {
  const isAhead = claim.expenseDate > utcDay(new Date(uploadedAt.getTime() + EARLIEST_ZONE_MS));
  return [
    ...(lacksReceipt(claim, files.length > 0) ? [{ code: "no_receipt" } as const] : []),
    ...(claim.allowance
      ? []
      : paperObjections(
          claim,
          files.flatMap(({ reading }) => reading ?? []),
        )),
    ...(isAhead ? [{ code: "future_date", date: claim.expenseDate } as const] : []),
    ...files.flatMap((file) => unreadable(file, files.length > 1)),
  ];
}
