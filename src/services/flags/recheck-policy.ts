import { setTimeout } from "node:timers/promises";
import type { Status } from "@/domain/approvals/status";
import { CARD_FINDING } from "@/infra/db/card-queries";
import { write, type Db } from "@/infra/db/client";
import { expensesBySeq } from "@/infra/db/expense-rows";
import { rateFinder } from "@/infra/db/rate-queries";
import { companyOf } from "../company/company";
import { policyFlags } from "./policy";

// Uploads share a commit with each slice and wait for it, so slices are small and far apart.
const SLICE = 100;
const REST_MS = 100;

/** Gives the last expense that it checked, if more may follow. */
async function recheckSlice(tx: Db, status: Status, lastSeq?: number): Promise<number | undefined> {
  const where = { status, seq: { gt: lastSeq } };
  const next = await tx.receipt.findMany({ where, select: { seq: true }, orderBy: { seq: "asc" }, take: SLICE });
  const seqs = next.map(({ seq }) => seq);
  const company = await companyOf(tx);
  const findRate = rateFinder(tx, company.home_currency);
  const data = [];
  for (const row of await expensesBySeq(tx, seqs)) data.push(...(await policyFlags(tx, row, company, findRate)));
  const ofPolicy = { kind: { in: ["policy", "charged"] }, NOT: { detail: { startsWith: CARD_FINDING } } };
  await tx.flag.deleteMany({ where: { ...ofPolicy, receiptSeq: { in: seqs } } });
  await tx.flag.createMany({ data });
  return seqs[SLICE - 1];
}

/** Holds the undecided expenses to the present policy. A decided one keeps the flags that its reviewer saw. */
export async function recheckPolicy(stopping: AbortSignal): Promise<void> {
  for (const status of ["draft", "pending_review"] as const) {
    let lastSeq: number | undefined;
    while ((lastSeq = await write((tx) => recheckSlice(tx, status, lastSeq))))
      await setTimeout(REST_MS, undefined, { signal: stopping });
  }
}
