import { z } from "zod";
import {
  mileageRateSchema,
  perDiemRateSchema,
  typedMileageRates,
  typedPerDiemRates,
  yearStart,
} from "../allowances/rates";
import { isTimeZone, localTimeZone } from "../dates/calendar";
import { bankCode, bankFields } from "../people/bank-details";
import * as field from "../text/fields";

export const DEFAULT_CATEGORIES = ["meals", "travel", "lodging", "fuel", "supplies", "software", "other"];

export const LEDGER_DATES = ["YYYY-MM-DD", "DD/MM/YYYY", "MM/DD/YYYY"] as const;

const NO_TAX_TYPE = "Tax Exempt";

const MAX_CATEGORIES = 100;
const MAX_PROJECTS = 1000;

const addressSchema = z.object({
  street: z.string(),
  building: z.string(),
  postcode: z.string(),
  town: z.string(),
  country: z.string(),
});
export type Address = z.infer<typeof addressSchema>;

/** Bank files include these too, so a pay run stores a snapshot of them. */
const forBankFiles = {
  address: addressSchema.nullable().default(null).describe("The payer's address in SEPA files."),
  immediate_origin: z
    .string()
    .nullable()
    .default(null)
    .describe("For the NACHA file's header. With none, the company id stands there."),
};

const addressPart = (what: string, most: number) =>
  field
    .line(what, most)
    .or(z.literal(""))
    .nullish()
    .transform((part) => part ?? "");

const typedAddress = field.jsonObject({
  street: addressPart("street", 70),
  building: addressPart("building number", 16),
  postcode: addressPart("postcode", 16),
  town: field.line("town", 35),
  country: field
    .line("country", 60)
    .toUpperCase()
    .regex(/^[A-Z]{2}$/, "Write the country as two letters, like DE.")
    .refine(
      (code) => !/^[A-Z]{2}$/.test(code) || new Intl.DisplayNames("en", { type: "region", fallback: "none" }).of(code),
      "There is no country with this code.",
    )
    .refine((code) => code !== "UK", "The country code of the United Kingdom is GB."),
});

/** Policy, ledger and allowance settings. Each has a default, so a stored company that lacks one still parses. */
export const optionsSchema = z.object({
  category_limits: z
    .record(z.string(), z.string())
    .default({})
    .describe("The most for one expense, as a decimal in the home currency."),
  max_age_days: z.int().nullable().default(null).describe("How old an expense may be when it is first sent."),
  description_required: z.array(z.string()).default([]).describe("The categories that need a description."),
  require_second_person: z
    .boolean()
    .default(false)
    .describe("Whether someone who made an expense or raised its amount is kept from approving it."),
  require_second_factor: z
    .boolean()
    .default(false)
    .describe("Whether finance and admins need a one-time code to sign in."),
  retention_years: z
    .int()
    .nullable()
    .default(null)
    .describe("How long after the end of its financial year `purge` leaves an expense. With none, it removes nothing."),
  financial_year_start: z.string().default("01-01").describe("The month and day on which a financial year begins."),
  manager_approval: z
    .boolean()
    .default(false)
    .describe("Whether an expense goes to its owner's manager before finance."),
  second_manager_above: z
    .string()
    .nullable()
    .default(null)
    .describe("Above this decimal in the home currency, it goes to that manager's manager too."),
  auto_approve_below: z
    .string()
    .nullable()
    .default(null)
    .describe("Below this, an expense that matches its receipt needs no person."),
  auto_approve_monthly_cap: z
    .string()
    .nullable()
    .default(null)
    .describe("The most that is approved so for one person in a month. With none, ten times `auto_approve_below`."),
  audit_percent: z.number().default(10).describe("The share of those expenses that goes to a person all the same."),
  accounts: z
    .record(z.string(), z.string())
    .default({})
    .describe("Each category's account: a code for Xero, a name for QuickBooks."),
  payable_account: z.string().default("Employee Reimbursements").describe("What QuickBooks journals credit."),
  card_account: z.string().default("Company Card").describe("What is credited for expenses that the company paid."),
  advance_account: z.string().default("Employee Advances").describe("What advances and repayments are booked to."),
  write_off_account: z.string().default("Bad Debts").describe("What is debited for a debt that is written off."),
  tax_account: z
    .string()
    .nullable()
    .default(null)
    .describe("What QuickBooks journals debit with tax. With none, tax stays in the expense."),
  taxed_type: z.string().nullable().default(null).describe("The tax rate's name in Xero for lines that have tax."),
  tax_type: z.string().default(NO_TAX_TYPE).describe("The tax rate's name in Xero."),
  time_zone: z
    .string()
    .nullable()
    .default(null)
    .describe("Where the company's days begin and end. With none, as on the server's clock."),
  ...forBankFiles,
  ledger_dates: z.enum(LEDGER_DATES).default("YYYY-MM-DD"),
  mileage_rates: z.array(mileageRateSchema).default([]),
  mileage_year_start: z
    .string()
    .default("01-01")
    .describe("The month and day from which a person's yearly distance counts."),
  per_diem_rates: z.array(perDiemRateSchema).default([]),
  projects: z.array(z.string()).default([]).describe("What the pages offer. The API takes any project."),
  track_tax: z.boolean().default(false).describe("Whether the pages ask for tax."),
  company_cards: z.boolean().default(false).describe("Whether the pages ask who paid, and offer card statements."),
});

export const payingAccountSchema = z.object({
  iban: z.string().nullable(),
  bic: z.string().nullable(),
  routing_number: z.string().nullable(),
  company_id: z.string().nullable().describe("The company's id in NACHA files."),
});
export type PayingAccount = z.infer<typeof payingAccountSchema>;

/** The snapshot of the company that a pay run stores. */
export const payerSchema = z.object({ company_name: z.string(), ...payingAccountSchema.shape, ...forBankFiles });
export type Payer = z.infer<typeof payerSchema>;

export const companySchema = z.object({
  company_name: z.string(),
  home_currency: z.string(),
  ...payingAccountSchema.shape,
  allow_self_approval: z.boolean(),
  categories: z.array(z.string()).describe("What the pages offer. The API takes any category."),
  ...optionsSchema.shape,
});
export type Company = z.infer<typeof companySchema>;

const categories = z
  .array(field.category, "Give a list of categories.")
  .max(MAX_CATEGORIES, `Give at most ${MAX_CATEGORIES} categories.`)
  .overwrite((names) => [...new Set(names)]);

const byCategory = <Value extends z.ZodType>(value: Value) =>
  z
    .record(field.category, value, "Give an object with a value for each category.")
    .refine((all) => Object.keys(all).length <= MAX_CATEGORIES, `Give at most ${MAX_CATEGORIES} categories.`);

export const timeZone = field.line("time zone", 64).refine(isTimeZone, "Give a time zone like Europe/Berlin.");

const DAYS = "Give a whole number of days from 1 to 3650, or nothing.";

const YEARS = "Give a whole number of years from 1 to 100, or nothing.";

const PERCENT = "Give a number from 0 to 100.";

export const THRESHOLDS = ["second_manager_above", "auto_approve_below", "auto_approve_monthly_cap"] as const;
const threshold = z.string('Write the amount as text, such as "50.00", or give null.').nullable();

export const companyChangeSchema = field
  .jsonObject({
    company_name: field.line("company name", 120),
    home_currency: field.currency,
    iban: bankFields.iban,
    bic: bankFields.bic,
    routing_number: bankFields.routing_number,
    company_id: bankCode((id) => /^[A-Z\d]{1,10}$/.test(id), "A company id has up to 10 letters and digits."),
    immediate_origin: bankCode(
      (id) => /^(\d{9}|[A-Z\d]{10})$/.test(id),
      "Give nine digits, which get a blank before them, or ten letters and digits.",
    ),
    address: typedAddress.nullable(),
    time_zone: timeZone.nullable(),
    allow_self_approval: z.boolean("Write true or false."),
    require_second_person: z.boolean("Write true or false."),
    require_second_factor: z.boolean("Write true or false."),
    retention_years: z.int(YEARS).min(1, YEARS).max(100, YEARS).nullable(),
    financial_year_start: yearStart,
    manager_approval: z.boolean("Write true or false."),
    second_manager_above: threshold,
    auto_approve_below: threshold,
    auto_approve_monthly_cap: threshold,
    audit_percent: z.number(PERCENT).min(0, PERCENT).max(100, PERCENT),
    categories: categories.min(1, "Give at least one category."),
    category_limits: byCategory(z.string('Write each limit as text, such as "50.00".')),
    max_age_days: z.int(DAYS).min(1, DAYS).max(3650, DAYS).nullable(),
    description_required: categories,
    accounts: byCategory(field.line("account", 100)),
    payable_account: field.line("account", 100),
    card_account: field.line("account", 100),
    advance_account: field.line("account", 100),
    write_off_account: field.line("account", 100),
    tax_account: field.line("account", 100).nullable(),
    taxed_type: field.line("tax rate", 100).nullable(),
    tax_type: field.line("tax rate", 100),
    ledger_dates: field.oneOf(LEDGER_DATES),
    projects: z
      .array(field.project, "Give a list of projects.")
      .max(MAX_PROJECTS, `Give at most ${MAX_PROJECTS} projects.`)
      .overwrite((names) => [...new Set(names)]),
    mileage_rates: typedMileageRates,
    mileage_year_start: yearStart,
    per_diem_rates: typedPerDiemRates,
    track_tax: z.boolean("Write true or false."),
    company_cards: z.boolean("Write true or false."),
  })
  .partial();
export type CompanyChange = z.infer<typeof companyChangeSchema>;

/** A tax-exempt line cannot carry tax. "Tax on Purchases" is the default taxed rate in a new Xero organisation. */
export const taxedTypeOf = ({ taxed_type, tax_type }: Company) =>
  taxed_type ?? (tax_type === NO_TAX_TYPE ? "Tax on Purchases" : tax_type);

/** Looks only at own properties, since a category can be any word, including "constructor". */
export const entryFor = (all: Record<string, string>, category: string) =>
  Object.hasOwn(all, category) ? all[category] : undefined;

export const zoneOf = ({ time_zone }: Company) => time_zone ?? localTimeZone();
