import { setTimeout } from "node:timers/promises";
import type { Status } from "@/domain/approvals/status";
import { write, type Db } from "@/infra/db/client";
import { companyOf } from "../company/settings";
import { rateFinder } from "../rates/find";
import { policyFlags } from "./policy";

// Uploads share a commit with each slice and wait for it, so slices are small and far apart.
const SLICE = 100;
const REST_MS = 100;

/** Gives the last expense that it checked, if more may follow. */
async function recheckSlice(tx: Db, status: Status, lastSeq?: number): Promise<number | undefined> {
  const where = { status, seq: { gt: lastSeq } };
  const rows = await tx.receipt.findMany({ where, orderBy: { seq: "asc" }, take: SLICE });
  const company = await companyOf(tx);
  const findRate = rateFinder(tx, company.home_currency);
  const data = [];
  for (const row of rows) data.push(...(await policyFlags(tx, row, company, findRate)));
  const seqs = rows.map(({ seq }) => seq);
  await tx.flag.deleteMany({ where: { kind: "policy", receiptSeq: { in: seqs } } });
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
