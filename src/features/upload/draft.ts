import type { ClaimTexts } from "@/components/claim-texts";
import type { ErrorBody, FieldErrors } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";

/** One row on the page: a file on its way up, and then the draft that it became. */
export interface Draft {
  key: string;
  /** Its file's name, or what it is if it has no file. */
  name: string;
  /** Rises in the order in which the photos were taken. */
  order: number;
  upload?: { file: File; employeeId: string; pictureUrl?: string; progress: number; wasShrunk?: boolean };
  /** The id of the expense that this is a further page of or, until that is uploaded, its row's key. */
  pageOf?: string;
  expense?: Expense;
  /** Lies over the expense's own values until the row is gone, so that no answer can overwrite it. */
  typed: Partial<ClaimTexts>;
  errors: FieldErrors;
  failure?: ErrorBody;
  isSending?: boolean;
  /** The person has sent it, and it goes as soon as the server can be reached. */
  isToBeSent?: boolean;
  isToBeRemoved?: boolean;
  /** It is stored on this device, and so outlives the page. */
  isKept?: boolean;
  /** This is set once the person has opened, closed or typed in the row. Until then the page decides. */
  isOpen?: boolean;
}

/** Trying again would not help. */
export const hasBadFile = ({ expense, failure }: Draft) =>
  !expense && ["bad_file", "too_large", "malware"].includes(failure?.code ?? "");

export const isBeingRead = ({ expense }: Draft) => expense?.reading.status === "pending";

export const isJoinable = ({ expense, isSending }: Draft) =>
  expense?.kind === "receipt" && expense.files.length > 0 && !isSending;

/** The list that the page starts from. */
export const SAVED_DRAFTS = { status: ["draft" as const], limit: 1000 };

export const draftOf = (expense: Expense): Draft => ({
  key: expense.id,
  name: expense.original_filename || (expense.merchant ?? "No receipt"),
  order: Date.parse(expense.created_at),
  expense,
  typed: {},
  errors: {},
});

/** One that was sent and taken back stays in /my, so that "Send all" does not send it again unasked. */
export const draftsOf = (saved: Expense[]) => saved.filter((expense) => !expense.submitted_at).map(draftOf);

/** The server was not reached, is not well, or has another person's sign-in or none, so trying again later may help. */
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
