// An expense as its history holds it, which is also what `verify` compares a row with. The API has a shape of its own.
import type { Claim } from "../expenses/claim";

/** What a field is until an entry names it. A new field needs its default here, or older entries would not verify. */
export const SNAPSHOT_DEFAULTS = { description: "", more_files: [] };

export const claimSnapshot = (claim: Claim) => ({
  merchant: claim.merchant || null,
  amount_cents: claim.amount || null,
  currency: claim.currency,
  expense_date: claim.expenseDate || null,
  category: claim.category,
  description: claim.description,
});

export interface RecordedFile {
  originalFilename: string;
  contentType: string;
  checksum: string;
}

/** The first file keeps the fields that it had when there was only one. */
export const filesSnapshot = ([first, ...more]: RecordedFile[]) => ({
  original_filename: first?.originalFilename ?? null,
  content_type: first?.contentType ?? null,
  checksum_sha256: first?.checksum ?? null,
  more_files: more.map((file) => `${file.checksum} ${file.contentType} ${file.originalFilename}`),
});
