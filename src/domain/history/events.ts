// Every history event. Stored entries are hashed, so an event may gain fields but must never lose or rename one.
import { z } from "zod";
import { changesSchema, type ChangesTo, type Subject } from "./history";
import type { claimSnapshot } from "./snapshot";

const text = z.string();
const whole = z.int();
const yesNo = z.boolean();
const texts = z.array(z.string());

/** Builds the schema of an entry's `changes` from the type of each allowed field. */
function changesTo<Shape extends Record<string, z.ZodType>>(fields: Shape) {
  const changes = Object.entries(fields).map(([name, value]) => [
    name,
    z.object({ from: value.nullable(), to: value.nullable() }).optional(),
  ]);
  return z.strictObject(Object.fromEntries(changes)) as z.ZodType<ChangesTo<z.infer<z.ZodObject<Shape>>>>;
}

const NOTHING = changesTo({});

const claim = {
  merchant: text,
  amount_cents: whole,
  currency: text,
  expense_date: text,
  category: text,
  description: text,
  kind: text,
  vehicle: text,
  distance: texts,
  place: text,
  start: text,
  provided: texts,
  refund: yesNo,
  tax_cents: whole,
  charged_cents: whole,
  project: text,
  trip: text,
  paid_by: text,
  lines: texts,
} satisfies Record<keyof ReturnType<typeof claimSnapshot>, z.ZodType>;
const files = { original_filename: text, content_type: text, checksum_sha256: text, more_files: texts };
/** Submitting recomputes an allowance, so a status change may change the claim too. */
const move = changesTo({
  ...claim,
  status: text,
  notes: text,
  comment: text,
  override: yesNo,
  self_approval: yesNo,
  key_made_by: text,
  on_behalf_of: text,
  ahead_of: text,
  automatic: yesNo,
  approved_by: text,
});
const person = changesTo({
  employee_id: text,
  name: text,
  email: text,
  role: text,
  active: yesNo,
  manager: text,
  stand_in: text,
  stand_in_until: text,
  assistants: texts,
});
/** Rates and settings events have no fixed set of field names. */
const anyFields: z.ZodType<ChangesTo<Record<string, unknown>>> = changesSchema;

const EVENTS = {
  receipt: {
    uploaded: changesTo({
      employee_id: text,
      status: text,
      on_behalf_of: text,
      mail_from: text,
      mail_sha256: text,
      ...claim,
      ...files,
    }),
    read: changesTo(claim),
    edited: changesTo({ ...claim, employee_id: text }),
    submitted: move,
    withdrawn: move,
    approved: move,
    manager_approved: move,
    commented: changesTo({ comment: text }),
    flag_answered: changesTo({ flag: text, comment: text, receipt_id: text }),
    card_matched: changesTo({ ...claim, card_line: text }),
    card_unmatched: changesTo({ ...claim, card_line: text }),
    rejected: move,
    reopened: move,
    file_added: changesTo({ ...files, file: text }),
    file_removed: changesTo({ ...files, file: text, file_id: text }),
    joined: changesTo({ ...claim, ...files, receipt_ids: texts }),
    joined_to_other: changesTo({ receipt_id: text }),
    deleted: NOTHING,
    removed: NOTHING,
  },
  pay_run: {
    created: changesTo({
      month: text,
      status: text,
      currency: text,
      total_cents: whole,
      receipt_count: whole,
      digest: text,
      warnings: texts,
      acknowledged: yesNo,
    }),
    exported: changesTo({ format: text, warnings: texts }),
    returned: changesTo({ employee_id: text, amount_cents: whole, currency: text, notes: text }),
    paid: changesTo({ status: text }),
    cancelled: changesTo({ status: text }),
    resealed: changesTo({ digest: text }),
    purged: changesTo({ digest: text }),
    removed: NOTHING,
  },
  adjustment: {
    recorded: changesTo({
      employee_id: text,
      kind: text,
      amount_cents: whole,
      currency: text,
      notes: text,
      not_before: text,
    }),
    cancelled: changesTo({ cancelled: yesNo }),
    removed: NOTHING,
  },
  statement: {
    imported: changesTo({ first_date: text, last_date: text, line_count: whole, added: whole, totals: texts }),
    undone: changesTo({ line_count: whole }),
    line_set_aside: changesTo({ card_line: text, set_aside: text }),
    removed: NOTHING,
  },
  rates: { typed: anyFields, imported: anyFields, fetched: anyFields },
  person: {
    added: person,
    changed: person,
    bank_details_changed: changesTo({
      iban: text,
      bic: text,
      routing_number: text,
      account_number: text,
      account_type: text,
      account_holder: text,
    }),
    sender_address_changed: changesTo({ address: text }),
    card_assigned: changesTo({ card: text }),
    password_link_made: NOTHING,
    password_set: NOTHING,
    second_factor_set: NOTHING,
    second_factor_removed: NOTHING,
    recovery_code_used: NOTHING,
    exported: NOTHING,
    erased: NOTHING,
    name_removed: NOTHING,
  },
  key: { created: changesTo({ employee_id: text, label: text }), revoked: NOTHING },
  company: {
    settings_changed: anyFields,
    purged: changesTo({ expenses: whole, before: text }),
    secret_rotated: NOTHING,
  },
} satisfies Record<Subject, Record<string, z.ZodType>>;

type Events = typeof EVENTS;
export type ActionOn<About extends Subject> = keyof Events[About] & string;

export type HistoryEvent = {
  [About in Subject]: {
    [Action in ActionOn<About>]: {
      subject: About;
      subjectId: string;
      action: Action;
      changes?: z.infer<Events[About][Action]>;
      at?: Date;
    };
  }[ActionOn<About>];
}[Subject];

/** Whether an event is a known one, with only the fields and types that it may have. */
export function isKnownEvent({
  subject,
  action,
  changes = {},
}: {
  subject: string;
  action: string;
  changes?: unknown;
}) {
  const schemas: Partial<Record<string, Partial<Record<string, z.ZodType>>>> = EVENTS;
  return schemas[subject]?.[action]?.safeParse(changes).success ?? false;
}

/** Whether each event increments the expense's `version`. `verify` counts the events that do. */
const RAISES_VERSION: Record<ActionOn<"receipt">, boolean> = {
  uploaded: true,
  read: false,
  edited: true,
  submitted: true,
  withdrawn: true,
  approved: true,
  manager_approved: true,
  commented: false,
  flag_answered: false,
  card_matched: false,
  card_unmatched: false,
  rejected: true,
  reopened: true,
  file_added: true,
  file_removed: true,
  joined: true,
  joined_to_other: false,
  deleted: false,
  removed: false,
};

export const raisesVersion = (action: string) => RAISES_VERSION[action as ActionOn<"receipt">] === true;

/** After one of these events, the draft is expected to have no database row. */
export const ENDINGS: ActionOn<"receipt">[] = ["deleted", "joined_to_other", "removed"];
