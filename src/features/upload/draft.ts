import type { ClaimTexts } from "@/components/claim-texts";
import type { ErrorBody, FieldErrors } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";

/** One row of the upload page: first a file being uploaded, then the draft expense created from it. */
export interface Draft {
  key: string;
  /** The file name, or a label if there is no file. */
  name: string;
  /** A sort key that increases in the order in which the files were added. */
  order: number;
  upload?: { file: File; employeeId: string; pictureUrl?: string; progress: number; wasShrunk?: boolean };
  /** Set on an additional page: the parent expense's id or, until the parent is uploaded, the key of its row. */
  pageOf?: string;
  expense?: Expense;
  /**
   * The user's edits. They override the expense's values for the life of the row, so no response can overwrite them.
   */
  typed: Partial<ClaimTexts>;
  errors: FieldErrors;
  failure?: ErrorBody;
  isSending?: boolean;
  /** The user has pressed Send, so the draft is submitted as soon as the server is reachable. */
  isToBeSent?: boolean;
  isToBeRemoved?: boolean;
  /** The row is saved in IndexedDB, so it survives closing the page. */
  isKept?: boolean;
  /** Undefined until the user opens, closes or edits the row. Until then, `DraftRow` picks a default. */
  isOpen?: boolean;
}

/** The file itself was refused, so a retry would not help. */
export const hasBadFile = ({ expense, failure }: Draft) =>
  !expense && ["bad_file", "too_large", "malware"].includes(failure?.code ?? "");

export const isBeingRead = ({ expense }: Draft) => expense?.reading.status === "pending";

export const isJoinable = ({ expense, isSending }: Draft) =>
  expense?.kind === "receipt" && expense.files.length > 0 && !isSending;

/** The query for the saved drafts that the upload page starts with. */
export const SAVED_DRAFTS = { status: ["draft" as const], limit: 1000 };

export const draftOf = (expense: Expense): Draft => ({
  key: expense.id,
  name: expense.original_filename || (expense.merchant ?? "No receipt"),
  order: Date.parse(expense.created_at),
  expense,
  typed: {},
  errors: {},
});

/** Skips drafts that were sent and then withdrawn, so that "Send all" does not resubmit them. They stay in /my. */
export const draftsOf = (saved: Expense[]) => saved.filter((expense) => !expense.submitted_at).map(draftOf);

/** True for temporary failures: a network or server error, or a session that has ended or belongs to someone else. */
export const isRetryable = ({ failure }: Draft) =>
  [
    "offline",
    "unauthorized",
    "unavailable",
    "internal",
    "stalled",
    "rate_limited",
    "scanner_unavailable",
    "disk_full",
    "store_denied",
    "bad_body",
  ].includes(failure?.code ?? "");

export const pictureUrlOf = (file: File) =>
  /^image\/(jpeg|png|webp)$/.test(file.type) ? URL.createObjectURL(file) : undefined;
