import { merchantKey } from "@/domain/expenses/merchant";
import type { Db } from "@/infra/db/client";
import { companyOf } from "../company/company";

const MAX_PAST_EXPENSES = 50;
/** With fewer, a suggestion could reveal that one colleague has claimed at that merchant, such as a clinic. */
const MIN_COLLEAGUES = 3;

function mostCommon(categories: string[]): string | undefined {
  const count = (category: string) => categories.filter((other) => other === category).length;
  return categories.toSorted((a, b) => count(b) - count(a))[0];
}

/** Returns this person's usual category for the merchant, or else one that several colleagues have used. */
export async function suggestCategory(db: Db, ownerKey: string, merchant: string): Promise<string | undefined> {
  const key = merchantKey(merchant);
  if (key === "") return undefined;
  const latest = { where: { merchantKey: key }, take: MAX_PAST_EXPENSES };
  const select = { seq: true, ownerKey: true, category: true, status: true };
  const byName = await db.receipt.findMany({ ...latest, orderBy: { seq: "desc" }, select });
  // Also match the merchant name read from the receipt, because people shorten the printed name.
  const readings = await db.reading.findMany({
    ...latest,
    orderBy: { fileSeq: "desc" },
    select: { file: { select: { receipt: { select } } } },
  });
  const byReading = readings.map(({ file }) => file.receipt);
  const past = [...new Map([...byName, ...byReading].map((row) => [row.seq, row])).values()]
    .filter(({ status, category }) => (status === "approved" || status === "pending_review") && category !== "other")
    .sort((a, b) => b.seq - a.seq);

  const own = mostCommon(past.filter((row) => row.ownerKey === ownerKey).map(({ category }) => category));
  if (own) return own;
  // A category that is not on the company's list is someone's own wording, so it is not suggested to others.
  const { categories } = await companyOf(db);
  const isCommon = (category: string) =>
    new Set(past.filter((row) => row.category === category).map((row) => row.ownerKey)).size >= MIN_COLLEAGUES;
  return mostCommon(past.map(({ category }) => category).filter((one) => categories.includes(one) && isCommon(one)));
}
