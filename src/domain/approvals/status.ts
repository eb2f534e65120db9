import { conflict, forbidden } from "../errors/errors";
import type { Actor } from "../people/actor";
import { can, isSender, hasReviewQueue, type Involved } from "../people/permissions";

export const STATUSES = ["draft", "pending_review", "approved", "rejected"] as const;
export type Status = (typeof STATUSES)[number];

export const STATUS_WORDS: Record<Status, string> = {
  draft: "Draft",
  pending_review: "In review",
  approved: "Approved",
  rejected: "Rejected",
};

export type Move = "submitted" | "withdrawn" | "approved" | "rejected" | "reopened";

export const isEditable = (status: Status) => status !== "approved";

export const isDecision = (status: Status) => status === "approved" || status === "rejected";

/**
 * Returns the transition to the status `to`, or throws if it is not allowed.
 * Returns null if the expense already has that status. The caller must have checked that the actor can see the expense.
 */
export function planMove(
  actor: Actor,
  expense: { ownerKey: string; uploaderKey: string; status: Status; approval?: Involved | null },
  to: Status,
  allowSelfApproval: boolean,
): Move | null {
  const from = expense.status;
  const owns = expense.ownerKey === actor.key;
  const reviews = can(actor, "decide:expenses");

  if (isDecision(to)) {
    if (!reviews)
      throw forbidden(
        hasReviewQueue(actor)
          ? "This expense does not wait for your decision."
          : "Only finance can approve or reject an expense.",
      );
    if ([actor.key, ...(actor.makerKeys ?? [])].includes(expense.approval?.assistantKey ?? "") && !allowSelfApproval)
      throw forbidden(
        "Whoever entered an expense as an assistant cannot decide it. Ask a colleague in finance.",
        "self_approval",
      );
    if (actor.makerKeys?.includes(expense.ownerKey) && !allowSelfApproval)
      throw forbidden(
        `This key was made by the expense's owner, so it cannot decide it. ${actor.name} can do so in the pages.`,
        "self_approval",
      );
    if (owns && !allowSelfApproval) {
      throw forbidden(
        "You cannot approve or reject your own expense. Ask a colleague in finance, or have an admin allow self-approval.",
        "self_approval",
      );
    }
  }
  if (from === to) return null;

  switch (to) {
    case "approved":
    case "rejected":
      if (from === "draft") throw conflict("invalid_transition", "A draft has to be sent before it can be decided.");
      return to;
    case "pending_review":
      // Whoever can see a draft can send it: its owner, its uploader and, once it has been taken back, finance.
      if (from === "draft" || (from === "rejected" && isSender(actor, expense))) return "submitted";
      if (!reviews) throw forbidden(`Only finance can reopen ${from === "approved" ? "an approved" : "this"} expense.`);
      return "reopened";
    case "draft":
      if (!isSender(actor, expense)) throw forbidden("Only its owner can take an expense back.");
      if (from !== "pending_review") throw conflict("invalid_transition", `This expense is already ${from}.`);
      return "withdrawn";
  }
}

/** It was sent, and is a draft again. */
export const isTakenBack = ({ status, submittedAt }: { status: string; submittedAt: unknown }) =>
  status === "draft" && submittedAt !== null;
