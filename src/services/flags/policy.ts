import type { Company } from "@/domain/company/company";
import { breachesOf, limitFor } from "@/domain/flags/policy";
import { convert } from "@/domain/rates/convert";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder } from "../rates/find";
import { claimOf } from "../expenses/rows";
import { flagRow } from "./twins";

export async function policyFlags(
  db: Db,
  row: ExpenseRow,
  company: Company,
  findRate = rateFinder(db, company.home_currency),
) {
  const claim = claimOf(row);
  const rate = limitFor(claim.category, company) === null ? null : await findRate(claim.currency, claim.expenseDate);
  const homeAmount = rate && Number(convert(claim.amount, claim.currency, company.home_currency, rate));
  const breaches = breachesOf(claim, homeAmount, row.submittedAt ?? new Date(), company);
  return breaches.map((finding) => flagRow(row.seq, finding));
}
