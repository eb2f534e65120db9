import type { Company } from "@/domain/company/company";
import { needsDayRate, policyFindings } from "@/domain/flags/policy";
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
  const dayRate = needsDayRate(claim, company) ? await findRate(claim.currency, claim.expenseDate) : null;
  return policyFindings(claim, dayRate, row.submittedAt ?? new Date(), company).map((finding) =>
    flagRow(row.seq, finding),
  );
}
