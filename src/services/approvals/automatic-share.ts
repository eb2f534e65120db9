import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { approvalsOfMonth } from "@/infra/db/approval-queries";
import { read } from "@/infra/db/client";

/** Counts a month's approved expenses, and how many of them were approved automatically. */
export function automaticShare(actor: Actor, month: string) {
  requirePermission(actor, "decide:expenses");
  return approvalsOfMonth(read(), month);
}
