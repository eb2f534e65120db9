import { expect, test, vi } from "vitest";
import { OPERATOR, SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { changeStatus } from "@/services/approvals/change-status";
import { importStatement } from "@/services/cards/import";
import { listExpenses } from "@/services/expenses/list";
import { previewRun } from "@/services/pay-runs/get";
import { readReceipt } from "@/services/reading/read-receipt";
import { changeSettings } from "@/services/settings/change";
import { openData } from "@/services/system/open";
import { newActor, upload } from "../support/services";
import { Decoder, fileShowing } from "./decoder";
import { honestMonth } from "./honest-month";

vi.mock("@/infra/decoder/process", () => import("./decoder"));

const AUTOMATIC_BELOW = 50;

test(
  "in an honest month, at most 2% of the expenses get an objection, and the small ones need no person",
  { timeout: 300_000 },
  async () => {
    await openData();
    await changeSettings(OPERATOR, {
      company_cards: true,
      auto_approve_below: String(AUTOMATIC_BELOW),
      audit_percent: 0,
    });
    const people = await Promise.all(Array.from({ length: 24 }, (_, at) => newActor("employee", `honest-${at}`)));
    const objected = new Set();
    const sent = [];
    let unsent = [];
    const lines = [];
    for (const { isFriday, bought } of honestMonth(Number(process.env.HONEST_SEED ?? 1), people)) {
      unsent.push(...bought);
      for (const { owner, isByCard, claim } of bought)
        if (isByCard)
          lines.push([claim.expense_date, claim.merchant.toUpperCase(), owner.key, claim.amount, ""].join());
      // Half of the people send a receipt on its day. The others do on Friday, after that week's statement has come.
      if (isFriday)
        await importStatement(
          FINANCE,
          Buffer.from(["Date,Description,Cardholder,Debit,Credit", ...lines.splice(0)].join("\n")),
          {},
        );
      const due = unsent.filter(({ owner }) => isFriday || people.indexOf(owner) % 2 === 0);
      unsent = unsent.filter((one) => !due.includes(one));
      for (const { owner, isByCard, claim, rows } of due) {
        const { id } = await upload(owner, { ...claim, paid_by: isByCard ? "company" : "employee" }, fileShowing(rows));
        await readReceipt({ subject: id }, new Decoder());
        sent.push({ id, isSmall: claim.amount < AUTOMATIC_BELOW });
      }
      // Finance clears the queue every evening.
      for (const { id, flags } of (
        await listExpenses(FINANCE, { status: ["pending_review"], sort: "created_at", limit: 1000 })
      ).items) {
        if (flags.length > 0) objected.add(id);
        await changeStatus(FINANCE, id, { status: "approved" });
      }
    }
    for (const { receipt_id: id } of (await previewRun(FINANCE, { month: "2026-02" })).warnings)
      if (id) objected.add(id);

    const automatic = (await listExpenses(FINANCE, { auto_approved: true, sort: "created_at", limit: 1000 })).items
      .length;
    const small = sent.filter(({ isSmall }) => isSmall).length;
    console.info(
      `Of ${sent.length} expenses, ${objected.size} got an objection. Of ${small} small ones, ${automatic} needed no person.`,
    );
    expect(objected.size / sent.length).toBeLessThanOrEqual(0.02);
    expect(automatic / small).toBeGreaterThanOrEqual(0.9);
  },
);
