import type { ClaimTexts } from "@/components/claim-texts";
import type { ErrorBody, FieldErrors } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";

/** One card on the page: a file on its way up, then the draft that it became. */
export interface Draft {
  key: string;
  filename: string;
  upload?: { file: File; employeeId: string; pictureUrl?: string; progress: number; wasShrunk?: boolean };
  expense?: Expense;
  /** Lies over the expense's own values until the card is gone, so that no answer can overwrite it. */
  typed: Partial<ClaimTexts>;
  errors: FieldErrors;
  failure?: ErrorBody;
  isSending?: boolean;
}

/** Trying again would not help. */
export const hasBadFile = ({ expense, failure }: Draft) =>
  !expense && ["bad_file", "too_large", "malware"].includes(failure?.code ?? "");

export const isBeingRead = ({ expense }: Draft) => expense?.reading.status === "pending";

/** The list that the page starts from. */
export const SAVED_DRAFTS = { status: ["draft" as const], limit: 1000 };

/** One that was sent and taken back stays in /my, so that "Send all" does not send it again unasked. */
export const cardsOf = (saved: Expense[]): Draft[] =>
  saved
    .filter((expense) => !expense.submitted_at)
    .map((expense) => ({ key: expense.id, filename: expense.original_filename, expense, typed: {}, errors: {} }));
