import { utcDay } from "../dates/calendar";
import { lacksReceipt, type Claim } from "../expenses/claim";
import { sum } from "../money/arithmetic";
import { fromDecimal } from "../money/typed-amount";
import { agreesWith, withTotal } from "../reading/combine";
import type { Problem } from "../reading/problem";
import type { Reading } from "../reading/reading";
import type { Finding } from "./finding";

type WhatWasRead = Omit<Reading, "totalRegion"> & { problem: Problem | null };

export interface CheckedFile {
  originalFilename: string;
  /** This is null until the file has been read. */
  reading: WhatWasRead | null;
}

/** Clocks in Kiribati run this far ahead of UTC, and the traveller may be there. */
const EARLIEST_ZONE_MS = 14 * 3_600_000;

/**
 * A claim is borne out by the total of any one file, or by the totals of all added up, as for two tickets.
 * Equal totals count once, or attaching one receipt twice would double it.
 */
function mismatch({ amount, currency }: Claim, readings: WhatWasRead[]): Finding[] {
  const total = withTotal(readings);
  if (!amount || !total?.amount || !total.isTotalCertain) return [];
  if (readings.some((one) => agreesWith({ amount, currency }, one))) return [];
  const totals = new Set(readings.map((one) => fromDecimal(one.amount ?? "", currency) ?? 0));
  if (sum([...totals]) === Math.abs(amount)) return [];
  return [
    { code: "other_total", printed: total.amount, printedIn: total.currency, claimed: Math.abs(amount), currency },
  ];
}

function unreadable({ originalFilename, reading }: CheckedFile, isOneOfSeveral: boolean): Finding[] {
  if (!reading || (!reading.problem && reading.text.trim())) return [];
  const problem = reading.problem ?? { code: "no_text" };
  return [{ code: "unreadable", problem, filename: isOneOfSeveral ? originalFilename : undefined }];
}

/** What is wrong with an expense taken by itself. */
export function ownFindings(claim: Claim, uploadedAt: Date, files: CheckedFile[]): Finding[] {
  const isAhead = claim.expenseDate > utcDay(new Date(uploadedAt.getTime() + EARLIEST_ZONE_MS));
  return [
    ...(lacksReceipt(claim, files.length > 0) ? [{ code: "no_receipt" } as const] : []),
    ...(claim.allowance
      ? []
      : mismatch(
          claim,
          files.flatMap(({ reading }) => reading ?? []),
        )),
    ...(isAhead ? [{ code: "future_date", date: claim.expenseDate } as const] : []),
    ...files.flatMap((file) => unreadable(file, files.length > 1)),
  ];
}
