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
  duties?: Duties;
  /** Only for someone who is signed in. `isConfirmed` says that they have just proved who they are. */
  session?: { id: string; isConfirmed: boolean };
  /** Their role asks for a second factor, so until they have one they count as an employee. */
  lacksSecondFactor?: boolean;
}

/** What a person does for others. It is no role, and most people have none. Managers count only while their steps are on. */
interface Duties {
  isManager: boolean;
  /** The keys of the managers whom they stand in for today. */
  standsInFor: string[];
  /** The keys of the people whose assistant they are. */
  assists: string[];
}

export const SERVICE_KEY: Actor = { key: "API_KEY", employeeId: null, name: "Service key", role: "finance" };
export const OPERATOR: Actor = { key: "CLI", employeeId: null, name: "Command line", role: "admin" };

export const SYSTEM: Actor = { key: "SYSTEM", employeeId: null, name: "Chitbook", role: "finance" };

/** Employee ids are compared trimmed and without letter case. */
export const personKey = (employeeId: string) => employeeId.trim().toLowerCase().normalize("NFC");

/** The key of an actor as the history names it. */
export const keyOfRecorded = (actor: string) =>
  [OPERATOR, SERVICE_KEY, SYSTEM].some(({ key }) => key === actor) ? actor : personKey(actor);

/** A person as the history names them in a text. */
export const labelOf = ({ name, employeeId }: { name: string; employeeId: string }) => `${name} (${employeeId})`;
