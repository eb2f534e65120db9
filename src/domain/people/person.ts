import { z } from "zod";
import { timeZone } from "../company/company";
import { ROLES } from "./actor";
import * as field from "../text/fields";

export const email = field
  .line("e-mail address", 254)
  .toLowerCase()
  .regex(z.regexes.unicodeEmail, "This is not an e-mail address.");

export const password = z
  .string("Give a password.")
  .min(8, "A password needs at least 8 characters.")
  .max(256, "A password can have at most 256 characters.");

const name = field.line("name", 120);
const role = field.oneOf(ROLES);

export const newPersonSchema = z.object({ employee_id: field.employeeId, name, email, role });
export type NewPerson = z.infer<typeof newPersonSchema>;

const MAX_ASSISTANTS = 20;

/** People may set these fields for themselves. Only an admin can set the others. */
export const DELEGATION_FIELDS = ["stand_in", "stand_in_until", "assistants"];

export const personChangeSchema = z
  .object({
    name,
    email,
    role,
    active: z.boolean("Write true or false."),
    manager: field.employeeId.nullable(),
    stand_in: field.employeeId.nullable().describe("Decides for this person as a manager."),
    stand_in_until: field.day.nullable().describe("The last day on which the stand-in does."),
    assistants: z
      .array(field.employeeId, "Give a list of employee ids.")
      .max(MAX_ASSISTANTS, `Give at most ${MAX_ASSISTANTS} assistants.`)
      .nullable()
      .describe("They enter and send expenses for this person."),
  })
  .partial();
export type PersonChange = z.infer<typeof personChangeSchema>;

export const firstAdminSchema = z.object({
  token: z.string(),
  company_name: field.line("company name", 120),
  home_currency: field.currency,
  time_zone: timeZone.optional().catch(undefined),
  require_second_person: z.boolean().optional(),
  name,
  email,
  employee_id: field.employeeId.optional(),
  password,
});
export type FirstAdmin = z.infer<typeof firstAdminSchema>;

export const keyLabel = field.line("label", 60);

export const personSchema = z.object({
  employee_id: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  role: z.enum(ROLES),
  active: z.boolean(),
  has_password: z.boolean(),
  has_second_factor: z.boolean().describe("Whether they have set up one-time codes, or have begun to."),
  manager: z.string().nullable(),
  stand_in: z.string().nullable(),
  stand_in_until: z.iso.date().nullable(),
  assistants: z.array(z.string()),
});
export type Person = z.infer<typeof personSchema>;

export const importResultSchema = z.object({
  added: z.int(),
  changed: z.int(),
  unchanged: z.int(),
  rows: z
    .array(
      z.object({
        row: z.int(),
        employee_id: z.string(),
        name: z.string(),
        is_new: z.boolean(),
        fields: z.array(z.string()),
      }),
    )
    .describe("The rows that add or change someone."),
  notes: z.array(z.string()),
});
export type ImportResult = z.infer<typeof importResultSchema>;
