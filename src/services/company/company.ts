import {
  payingAccountSchema,
  companySchema,
  optionsSchema,
  type PayingAccount,
  type Company,
} from "@/domain/company/company";
import type { Db } from "@/infra/db/client";
import { companyRow, type CompanyRow } from "@/infra/db/company-queries";
import { decrypt } from "@/infra/secret";

export const COMPANY = { id: 1 };

const NO_BANK: PayingAccount = { iban: null, bic: null, routing_number: null, company_id: null };

function parsed(row: CompanyRow): Company {
  return {
    company_name: row.name,
    home_currency: row.homeCurrency,
    ...(row.bankDetails ? payingAccountSchema.parse(JSON.parse(decrypt(row.bankDetails, "company"))) : NO_BANK),
    allow_self_approval: Boolean(row.allowSelfApproval),
    categories: companySchema.shape.categories.parse(JSON.parse(row.categories)),
    ...optionsSchema.parse(JSON.parse(row.options)),
  };
}

let last: { stored: string; company: Company } | undefined;

/** Every upload calls this twice. The row is read each time, but parsed only if it has changed. */
export async function companyOf(db: Db): Promise<Company> {
  const row = await companyRow(db);
  const stored = JSON.stringify(row);
  if (last?.stored !== stored) last = { stored, company: parsed(row) };
  return { ...last.company };
}
