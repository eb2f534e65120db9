// The flags that involve no other expense: those from the claim, its receipts and the company's policy.
import { isDeepStrictEqual } from "node:util";
import { isDecision } from "@/domain/approvals/status";
import type { Company } from "@/domain/company/company";
import { CLAIM_KEYS } from "@/domain/expenses/fields";
import { CARD_CODES, type Objection } from "@/domain/objections/objection";
import { ownObjections, type CheckedFile } from "@/domain/objections/own";
import { needsDayRate, policyObjections } from "@/domain/objections/policy";
import { problemSchema } from "@/domain/reading/problem";
import { cardLines } from "@/infra/db/card-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { readTextsOf } from "@/infra/db/file-queries";
import type { FlagRow } from "@/infra/db/flag-queries";
import { rateFinder, type RateFinder } from "@/infra/db/rate-queries";
import { touches, type Fact, type Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { flagRow, replaceFlags, type NewFlag } from "./save";

const CLAIM_OR_PAPERS: Fact[] = [...CLAIM_KEYS, "files", "readings"];

const isOfCard = ({ code }: NewFlag) => CARD_CODES.some((one) => one === code);

const isOfPolicy = ({ kind }: NewFlag) => kind === "policy" || kind === "charged";

const checkedFiles = ({ files }: ExpenseRow, texts: Map<string, string>): CheckedFile[] =>
  files.map(({ id, originalFilename, reading }) => ({
    originalFilename,
    reading: reading && {
      ...reading,
      text: texts.get(id) ?? "",
      problem: reading.problem ? problemSchema.parse(JSON.parse(reading.problem)) : null,
    },
  }));

async function objectionsOfPolicy(
  db: Db,
  row: ExpenseRow,
  company: Company,
  findRate: RateFinder,
): Promise<Objection[]> {
  const claim = claimOf(row);
  const dayRate = needsDayRate(claim, company) ? await findRate(claim.currency, claim.expenseDate) : null;
  const objections = policyObjections(claim, dayRate, row.submittedAt ?? new Date(), company);
  // A charge that equals its card line needs no rate to check it by.
  const isUnchecked = ({ code }: Objection) => code === "unchecked_charge";
  const isProven = objections.some(isUnchecked) && (await cardLines(db, [row.seq]))[0]?.amount === claim.charged;
  return objections.filter((objection) => !(isProven && isUnchecked(objection)));
}

export async function flagOwn(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  const changed = await unit.withRows(expenses);
  const company = await unit.company();
  const findRate = rateFinder(unit.tx, company.home_currency);
  const texts = await readTextsOf(
    unit.tx,
    changed.filter((one) => touches(one, CLAIM_OR_PAPERS)).map(({ row }) => row),
  );
  const stale: FlagRow[] = [];
  const added: NewFlag[] = [];
  for (const one of changed) {
    const { seq, row } = one;
    const stored = row.flags.filter((flag) => flag.otherSeq === null && !isOfCard(flag));
    const kept = stored.map(({ kind, code, detail }) => ({ receiptSeq: seq, otherSeq: null, kind, code, detail }));
    const asFlags = (objections: Objection[]) => objections.map((objection) => flagRow(seq, objection));
    // A decided expense keeps what the policy said when its reviewer saw it, until its claim changes.
    const isFrozen = isDecision(row.status) && !touches(one, CLAIM_KEYS);
    const wanted = [
      ...(touches(one, CLAIM_OR_PAPERS)
        ? asFlags(ownObjections(claimOf(row), row.createdAt, checkedFiles(row, texts)))
        : kept.filter((flag) => !isOfPolicy(flag))),
      ...(isFrozen ? kept.filter(isOfPolicy) : asFlags(await objectionsOfPolicy(unit.tx, row, company, findRate))),
    ];
    if (isDeepStrictEqual(wanted, kept)) continue;
    stale.push(...stored);
    added.push(...wanted);
  }
  await replaceFlags(unit, stale, added);
}
