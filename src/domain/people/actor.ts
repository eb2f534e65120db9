export const ROLES = ["employee", "finance", "admin"] as const;
export type Role = (typeof ROLES)[number];

/** Whoever makes a request. A person's `key` is in lower case, so the upper-case keys below are never a person's. */
export interface Actor {
  key: string;
  employeeId: string | null;
  name: string;
  role: Role;
  /** With an API key that others made for this person, any of them may be the real caller. */
  makerKeys?: string[];
}

export const SERVICE_KEY: Actor = { key: "API_KEY", employeeId: null, name: "Service key", role: "finance" };
export const OPERATOR: Actor = { key: "CLI", employeeId: null, name: "Command line", role: "admin" };

export const SYSTEM: Actor = { key: "SYSTEM", employeeId: null, name: "Chitbook", role: "finance" };

/** Employee ids are compared trimmed and without letter case. */
export const personKey = (employeeId: string) => employeeId.trim().toLowerCase().normalize("NFC");

/** The key of an actor as the history names it. */
export const keyOfRecorded = (actor: string) =>
  [OPERATOR, SERVICE_KEY, SYSTEM].some(({ key }) => key === actor) ? actor : personKey(actor);
