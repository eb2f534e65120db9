import { merchantKey } from "@/domain/expenses/merchant";
import type { Db } from "@/infra/db/client";
import { companyOf } from "../company/company";

const MAX_LOOKED_AT = 50;
/** With fewer, a suggestion would tell that some colleague has claimed there, as at a clinic. */
const MIN_COLLEAGUES = 3;

function commonest(categories: string[]): string | undefined {
  const count = (category: string) => categories.filter((other) => other === category).length;
  return categories.toSorted((a, b) => count(b) - count(a))[0];
}

/** The category that this merchant's expenses usually had: for this person, or else for several colleagues. */
export async function suggestCategory(db: Db, ownerKey: string, merchant: string): Promise<string | undefined> {
  const key = merchantKey(merchant);
  if (key === "") return undefined;
  const latest = { where: { merchantKey: key }, take: MAX_LOOKED_AT };
  const select = { seq: true, ownerKey: true, category: true, status: true };
  const byName = await db.receipt.findMany({ ...latest, orderBy: { seq: "desc" }, select });
  // The name that was read counts too, since people shorten the name that a till prints.
  const readings = await db.reading.findMany({
    ...latest,
    orderBy: { fileSeq: "desc" },
    select: { file: { select: { receipt: { select } } } },
  });
  const byReading = readings.map(({ file }) => file.receipt);
  const past = [...new Map([...byName, ...byReading].map((row) => [row.seq, row])).values()]
    .filter(({ status, category }) => (status === "approved" || status === "pending_review") && category !== "other")
    .sort((a, b) => b.seq - a.seq);

  const own = commonest(past.filter((row) => row.ownerKey === ownerKey).map(({ category }) => category));
  if (own) return own;
  // A category outside the company's list is someone's own wording, and stays theirs.
  const { categories } = await companyOf(db);
  const isCommon = (category: string) =>
    new Set(past.filter((row) => row.category === category).map((row) => row.ownerKey)).size >= MIN_COLLEAGUES;
  return commonest(past.map(({ category }) => category).filter((one) => categories.includes(one) && isCommon(one)));
}
