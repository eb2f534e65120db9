import { z } from "zod";
import { isBic, isIban, isRoutingNumber } from "./bank-codes";
import * as field from "./fields";

export const DEFAULT_CATEGORIES = ["meals", "travel", "lodging", "fuel", "supplies", "software", "other"];

export const companySchema = z.object({
  company_name: z.string(),
  home_currency: z.string(),
  iban: z.string().nullable(),
  bic: z.string().nullable(),
  routing_number: z.string().nullable(),
  company_id: z.string().nullable().describe("The company's id in NACHA files."),
  allow_self_approval: z.boolean(),
  categories: z.array(z.string()).describe("What the pages offer. The API takes any category."),
});
export type Company = z.infer<typeof companySchema>;

/** A code that is typed with spaces or dashes, in any case. Blank clears it. */
const code = (isValid: (code: string) => boolean, why: string) =>
  z
    .string("This must be text.")
    .max(60, why)
    .overwrite((typed) => typed.replace(/[\s-]/g, "").toUpperCase())
    .refine((value) => value === "" || isValid(value), why)
    .transform((value) => value || null)
    .nullable();

export const companyChangeSchema = field
  .jsonObject({
    company_name: field.line("company name", 120),
    home_currency: field.currency,
    iban: code(isIban, "This is not a valid IBAN. Check it for a mistyped or missing character."),
    bic: code(isBic, "A BIC has 8 or 11 letters and digits."),
    routing_number: code(isRoutingNumber, "This is not a valid routing number: nine digits, the last a check digit."),
    company_id: code((id) => /^[A-Z\d]{1,10}$/.test(id), "A company id has up to 10 letters and digits."),
    allow_self_approval: z.boolean("Write true or false."),
    categories: z
      .array(field.category, "Give a list of categories.")
      .min(1, "Give at least one category.")
      .max(100, "Give at most 100 categories.")
      .overwrite((names) => [...new Set(names)]),
  })
  .partial();
export type CompanyChange = z.infer<typeof companyChangeSchema>;
