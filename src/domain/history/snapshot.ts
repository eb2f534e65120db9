// An expense as the history records it, which is separate from the API's format. `verify` compares rows against this.
import type { Allowance } from "../allowances/allowance";
import { partsOf } from "../allowances/mileage";
import { blankClaim, type Claim } from "../expenses/claim";
import type { AnswerName } from "../expenses/fields";
import type { HistoryValue } from "./history";

function allowanceSnapshot(allowance: Allowance | null) {
  const journey = allowance?.kind === "mileage" ? allowance : null;
  const stay = allowance?.kind === "per_diem" ? allowance : null;
  return {
    kind: allowance?.kind ?? "receipt",
    vehicle: journey?.vehicle ?? null,
    distance: journey && partsOf(journey).map(({ distance, rate }) => `${distance} ${journey.unit} at ${rate}`),
    place: stay?.place ?? null,
    start: stay?.start ?? null,
    provided: stay?.days.flatMap(({ date, provided }) => provided.map((meal) => `${date} ${meal}`)) ?? null,
  };
}

export const claimSnapshot = (claim: Claim) =>
  ({
    merchant: claim.merchant || null,
    amount_cents: claim.amount,
    currency: claim.currency,
    expense_date: claim.expenseDate || null,
    category: claim.category,
    description: claim.description,
    ...allowanceSnapshot(claim.allowance),
    refund: claim.isRefund,
    tax_cents: claim.tax,
    charged_cents: claim.charged,
    project: claim.project,
    trip: claim.trip,
    paid_by: claim.paidBy,
    // History values cannot be objects, only lists of strings, so each line is serialised as JSON.
    lines: claim.lines.map(({ amount, category, project, tax, personal }) =>
      JSON.stringify({ amount_cents: amount, category, project, tax_cents: tax, personal }),
    ),
  }) satisfies Record<AnswerName, HistoryValue>;

export interface RecordedFile {
  originalFilename: string;
  contentType: string;
  checksum: string;
}

/** The first file has fields of its own, for compatibility with entries that record a single file. */
export const filesSnapshot = ([first, ...more]: RecordedFile[]) => ({
  original_filename: first?.originalFilename ?? null,
  content_type: first?.contentType ?? null,
  checksum_sha256: first?.checksum ?? null,
  more_files: more.map((file) => `${file.checksum} ${file.contentType} ${file.originalFilename}`),
});

interface Recorded {
  status: string;
  notes: string | null;
  files: RecordedFile[];
}

export const expenseSnapshot = (employeeId: string, claim: Claim, { status, notes, files }: Recorded) => ({
  employee_id: employeeId,
  ...claimSnapshot(claim),
  status,
  notes,
  ...filesSnapshot(files),
});

/** Each field's value until an entry sets it, so that entries older than the field still verify. */
export const SNAPSHOT_DEFAULTS = { ...claimSnapshot(blankClaim("")), currency: null, category: null, more_files: [] };
