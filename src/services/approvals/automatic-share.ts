import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { approvalsOfMonth } from "@/infra/db/approval-queries";
import { read } from "@/infra/db/client";

/** How many of a month's expenses are approved, and how many of those needed no person. */
export function automaticShare(actor: Actor, month: string) {
  requirePermission(actor, "decide:expenses");
  return approvalsOfMonth(read(), month);
}
