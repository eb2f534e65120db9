import { requireRole, type Actor } from "@/domain/access";
import { masked } from "@/domain/bank-codes";
import type { Company, CompanyChange } from "@/domain/company";
import { changesBetween } from "@/domain/history";
import { read, write, type Db } from "@/infra/db/client";
import { decrypt, encrypt } from "@/infra/secret";
import { record } from "../history/record";

export const COMPANY = { id: 1 };

type Bank = Pick<Company, "iban" | "bic" | "routing_number" | "company_id">;
const NO_BANK: Bank = { iban: null, bic: null, routing_number: null, company_id: null };

export async function companyOf(db: Db): Promise<Company> {
  const row = await db.company.findUniqueOrThrow({ where: COMPANY });
  return {
    company_name: row.name,
    home_currency: row.homeCurrency,
    ...(row.bankDetails ? (JSON.parse(decrypt(row.bankDetails, "company")) as Bank) : NO_BANK),
    allow_self_approval: row.allowSelfApproval,
    categories: JSON.parse(row.categories) as string[],
  };
}

export function getSettings(actor: Actor): Promise<Company> {
  requireRole(actor, "admin");
  return companyOf(read());
}

export function changeSettings(actor: Actor, change: CompanyChange): Promise<Company> {
  requireRole(actor, "admin");
  return write((tx) => saveSettings(tx, actor, change));
}

export async function saveSettings(tx: Db, actor: Actor, change: CompanyChange): Promise<Company> {
  const before = await companyOf(tx);
  const changes = changesBetween(before, change);
  if (Object.keys(changes).length === 0) return before;
  const after: Company = {
    ...before,
    ...Object.fromEntries(Object.entries(changes).map(([name, { to }]) => [name, to])),
  };

  const bank: Bank = {
    iban: after.iban,
    bic: after.bic,
    routing_number: after.routing_number,
    company_id: after.company_id,
  };
  await tx.company.update({
    where: COMPANY,
    data: {
      name: after.company_name,
      homeCurrency: after.home_currency,
      allowSelfApproval: after.allow_self_approval,
      categories: JSON.stringify(after.categories),
      bankDetails: Object.values(bank).some(Boolean) ? encrypt(JSON.stringify(bank), "company") : null,
    },
  });
  if (changes.iban) changes.iban = { from: before.iban && masked(before.iban), to: after.iban && masked(after.iban) };
  await record(tx, actor, { subject: "company", subjectId: "company", action: "settings_changed", changes });
  return after;
}
