// The sample purchases of a simulated company. They are few, so that claims, papers and card lines often collide.
import { fileShowing } from "./decoder";

export const DAYS = ["2026-02-09", "2026-02-10", "2026-02-12", "2026-02-24"];

/** `billed` is what the card is charged, in dollars. */
export const PURCHASES = {
  hotel: { merchant: "Juniper Hotel", amount: "480.00", currency: "USD", category: "lodging", billed: "480.00" },
  coffee: { merchant: "Bean There", amount: "4.50", currency: "USD", category: "meals", billed: "4.50" },
  bill: { merchant: "Noodle Bar", amount: "20.00", currency: "USD", category: "meals", billed: "24.00" },
  slip: { merchant: "Noodle Bar Denver", amount: "24.00", currency: "USD", category: "meals", billed: "24.00" },
  abroad: { merchant: "Quay Tavern", amount: "400.00", currency: "GBP", category: "meals", billed: "508.00" },
};

export function claimFor({ purchase, day }) {
  const { merchant, amount, currency, category } = PURCHASES[purchase];
  return { merchant, amount, currency, category, expense_date: day };
}

export function fileFor({ purchase, day, shot }) {
  const { merchant, amount, currency } = PURCHASES[purchase];
  return fileShowing(
    [merchant, "14 Sample Street, Sample Town", day, `TOTAL  ${currency} ${amount}`, "Thank you"],
    shot,
  );
}

export function statementFor(charges) {
  const rows = charges.map(({ purchase, day }) => {
    const { merchant, billed } = PURCHASES[purchase];
    return `${day},${merchant.toUpperCase()},${billed},`;
  });
  return Buffer.from(["Date,Description,Debit,Credit", ...rows].join("\n"));
}
