import { entryFor, type Company } from "@/domain/company/company";
import type { Order } from "@/domain/pay-runs/bank-file";
import type { FileNotes } from "@/domain/pay-runs/pay-run";
import { lacksAddress } from "@/domain/pay-runs/sepa";
import { adjustmentLinesOf } from "@/infra/db/adjustment-queries";
import { read } from "@/infra/db/client";
import { categoriesIn, hasBookings } from "@/infra/db/run-export-queries";
import { accountFor } from "./ledger";

const MAX_XERO_CODE = 10;

/** Returns the reasons why a bank or a ledger may reject one of a run's files. They do not block the export. */
export async function notesOn(order: Order, company: Company): Promise<FileNotes["notes"]> {
  const categories = await categoriesIn(read(), order.seq);
  const unmapped = categories.filter((category) => entryFor(company.accounts, category) === undefined);
  const accounts = [
    ...categories.flatMap((category) => entryFor(company.accounts, category) ?? []),
    ...((await hasBookings(read(), order.seq)) ? [company.card_account] : []),
    ...(await adjustmentLinesOf(read(), order.seq)).map(({ kind }) => accountFor(kind, company)),
  ];
  const tooLong = [...new Set(accounts)].filter((account) => account.length > MAX_XERO_CODE);
  const notes: FileNotes["notes"] = [];
  if (order.currency === "EUR" && lacksAddress(order))
    notes.push({
      format: "sepa",
      message: "A bank is outside the EEA, so it needs the company's address. An admin can set it.",
    });
  for (const format of unmapped.length > 0 ? (["xero", "quickbooks"] as const) : [])
    notes.push({
      format,
      message: `No account is set for ${unmapped.join(", ")}, so the category's name stands in. An admin can set one.`,
    });
  if (tooLong.length > 0)
    notes.push({
      format: "xero",
      message: `Xero's account codes have at most ${MAX_XERO_CODE} characters, unlike ${tooLong.join(", ")}.`,
    });
  return notes;
}
