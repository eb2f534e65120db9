import { setImmediate } from "node:timers/promises";
import type { Status } from "@/domain/status";
import { write, type Db } from "@/infra/db/client";
import { companyOf } from "../company/settings";
import { rateFinder } from "../rates/find";
import { policyFlags } from "./policy";

const BATCH = 200;

/** Gives the last receipt of the batch, if there was any. */
async function recheckBatch(tx: Db, status: Status, after: number): Promise<number | undefined> {
  const rows = await tx.receipt.findMany({
    where: { status, seq: { gt: after } },
    orderBy: { seq: "asc" },
    take: BATCH,
  });
  const company = await companyOf(tx);
  const findRate = rateFinder(tx, company.home_currency);
  const data = [];
  for (const row of rows) data.push(...(await policyFlags(tx, row, company, findRate)));
  await tx.flag.deleteMany({ where: { kind: "policy", receiptSeq: { in: rows.map(({ seq }) => seq) } } });
  await tx.flag.createMany({ data });
  return rows.at(-1)?.seq;
}

/** Holds the undecided receipts to the present policy. A decided one keeps the flags that its reviewer saw. */
export async function recheckPolicy(stopping: AbortSignal): Promise<void> {
  for (const status of ["draft", "pending_review"] as const) {
    for (let after: number | undefined = 0; after !== undefined; await setImmediate()) {
      stopping.throwIfAborted();
      const from: number = after;
      after = await write((tx) => recheckBatch(tx, status, from));
    }
  }
}
