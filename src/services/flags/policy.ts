import type { Company } from "@/domain/company/company";
import { needsDayRate, policyFindings } from "@/domain/flags/policy";
import { linesOfExpenses } from "@/infra/db/card-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder } from "@/infra/db/rate-queries";
import { flagRow } from "./twins";

export async function policyFlags(
  db: Db,
  row: ExpenseRow,
  company: Company,
  findRate = rateFinder(db, company.home_currency),
) {
  const claim = claimOf(row);
  const dayRate = needsDayRate(claim, company) ? await findRate(claim.currency, claim.expenseDate) : null;
  const findings = policyFindings(claim, dayRate, row.submittedAt ?? new Date(), company);
  // A charge needs no rate to check it by where the card's own line has it.
  const isUnchecked = ({ code }: { code: string }) => code === "unchecked_charge";
  const isProven = findings.some(isUnchecked) && (await linesOfExpenses(db, [row.seq]))[0]?.amount === claim.charged;
  return findings.filter((finding) => !(isProven && isUnchecked(finding))).map((finding) => flagRow(row.seq, finding));
}
