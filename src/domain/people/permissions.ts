import { forbidden } from "../errors/errors";

export const ROLES = ["employee", "finance", "admin"] as const;
export type Role = (typeof ROLES)[number];

/** Whoever makes a request. A person's `key` is in lower case, so the upper-case keys below are never a person's. */
export interface Actor {
  key: string;
  employeeId: string | null;
  name: string;
  role: Role;
}

export const SERVICE_KEY: Actor = { key: "API_KEY", employeeId: null, name: "Service key", role: "finance" };
export const OPERATOR: Actor = { key: "CLI", employeeId: null, name: "Command line", role: "admin" };

export const SYSTEM: Actor = { key: "SYSTEM", employeeId: null, name: "Chitbook", role: "finance" };

/** Employee ids are compared trimmed and without letter case. */
export const personKey = (employeeId: string) => employeeId.trim().toLowerCase().normalize("NFC");

export const hasRole = (actor: Pick<Actor, "role">, least: Role) => ROLES.indexOf(actor.role) >= ROLES.indexOf(least);

export function requireRole(actor: Actor, least: Role): void {
  if (!hasRole(actor, least)) throw forbidden(`Only ${least === "admin" ? "an admin" : least} can do this.`);
}

export interface Ownership {
  ownerKey: string;
  uploaderKey: string;
  status: string;
}

/** The rule for one expense. `visibleTo` is its form for queries, and a property test holds the two together. */
export function canSee(actor: Actor, expense: Ownership): boolean {
  if (expense.ownerKey === actor.key) return true;
  return hasRole(actor, "finance") && (expense.status !== "draft" || expense.uploaderKey === actor.key);
}
