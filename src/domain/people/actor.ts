export const ROLES = ["employee", "finance", "admin"] as const;
export type Role = (typeof ROLES)[number];

/** The caller of a request. A person's `key` is lower case, so it cannot collide with the upper-case keys below. */
export interface Actor {
  key: string;
  employeeId: string | null;
  name: string;
  role: Role;
  /** The people who created this API key on the person's behalf. Any of them may be the real caller. */
  makerKeys?: string[];
  duties?: Duties;
  /** Set only for a signed-in user. `isConfirmed` means that they have recently re-authenticated. */
  session?: { id: string; isConfirmed: boolean };
  /** Their role requires a second factor. Until they set one up, they have only an employee's permissions. */
  lacksSecondFactor?: boolean;
}

/**
 * What a person does for others, independent of their role.
 * Most people have no duties. Managers count only while manager approval is on.
 */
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

/** Converts an actor as recorded in the history to its key. */
export const keyOfRecorded = (actor: string) =>
  [OPERATOR, SERVICE_KEY, SYSTEM].some(({ key }) => key === actor) ? actor : personKey(actor);

/** Formats a person for text in the history. */
export const labelOf = ({ name, employeeId }: { name: string; employeeId: string }) => `${name} (${employeeId})`;
