import { forbidden } from "../errors/errors";
import { ROLES, type Actor, type Role } from "./actor";

/** Each permission, with the least role that has it. Nothing outside this file compares roles to grant access. */
const PERMISSIONS = {
  "use:own": "employee",
  "see:sent_expenses": "finance",
  "enter:others_expenses": "finance",
  "decide:expenses": "finance",
  "see:directory": "finance",
  "manage:pay_runs": "finance",
  "manage:rates": "finance",
  "see:metrics": "finance",
  "fetch:rates": "admin",
  "manage:people": "admin",
  "manage:keys": "admin",
  "manage:company": "admin",
  "manage:jobs": "admin",
  "see:audit_log": "admin",
} as const satisfies Record<string, Role>;
export type Permission = keyof typeof PERMISSIONS;

export const roleFor = (permission: Permission): Role => PERMISSIONS[permission];

export const can = (actor: Pick<Actor, "role">, permission: Permission) =>
  ROLES.indexOf(actor.role) >= ROLES.indexOf(roleFor(permission));

export function requirePermission(actor: Actor, permission: Permission): void {
  if (!can(actor, permission))
    throw forbidden(`Only ${roleFor(permission) === "admin" ? "an admin" : "finance"} can do this.`);
}

/** The expenses that someone may see. An expense is visible if any one part of the scope holds for it. */
export interface Scope {
  ownedBy: string;
  /** With this, all that is sent is visible, and so are the drafts that this person uploaded for others. */
  sentOrUploadedBy?: string;
}

/** The one rule of visibility. `canSee` applies it to a row, and list queries turn it into SQL. */
export const visibleTo = (actor: Actor): Scope => ({
  ownedBy: actor.key,
  sentOrUploadedBy: can(actor, "see:sent_expenses") ? actor.key : undefined,
});

export interface Ownership {
  ownerKey: string;
  uploaderKey: string;
  status: string;
}

/** What was once sent stays on the record: after it is taken back, its entries and its flags on others still show to whoever saw it. */
export const isOnRecord = (actor: Actor, expense: Ownership & { submittedAt: unknown }) =>
  canSee(actor, expense) || (expense.submittedAt !== null && can(actor, "see:sent_expenses"));

export function canSee(actor: Actor, { ownerKey, uploaderKey, status }: Ownership): boolean {
  const { ownedBy, sentOrUploadedBy } = visibleTo(actor);
  if (ownerKey === ownedBy) return true;
  return sentOrUploadedBy !== undefined && (status !== "draft" || uploaderKey === sentOrUploadedBy);
}
