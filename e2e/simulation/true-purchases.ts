// Sample purchases whose truth is known: what each cost, who paid it, and which papers and card lines it left.
import { fileShowing } from "./decoder";

const DAY = "2026-02-10";

/**
 * `total` is on the bill, and `paid` includes a tip. `card` names the cardholder who paid, and otherwise `buyer` did.
 * `charges` are the card's lines, where they are not simply what was paid.
 */
export const TRUE_PURCHASES = Object.fromEntries(Object.entries({
  annsRoom: { buyer: "ann", card: "ann", shop: "Juniper Hotel", total: "480.00", rows: ["Invoice no 4471"] },
  bobsRoom: { buyer: "bob", shop: "Juniper Hotel", total: "480.00", rows: ["Invoice no 4472"] },
  stay: { buyer: "bob", card: "bob", shop: "Linden Lodge", total: "300.00", charges: ["200.00", "100.00"] },
  dinner: { buyer: "ann", shop: "Noodle Bar", total: "42.00", paid: "46.00", slip: "NB HOSPITALITY LLC", rows: ["Tax  3.11"] },
  lunch: { buyer: "ann", card: "ann", shop: "Corner Bistro", total: "20.00", paid: "24.00", slip: "CORNER BISTRO", rows: ["Tax  1.48"] },
  mondaysFare: { buyer: "ann", card: "ann", shop: "City Transit", total: "2.90", day: "2026-02-09", rows: ["Ticket 51230  08:02"] },
  tuesdaysFare: { buyer: "ann", shop: "City Transit", total: "2.90", rows: ["Ticket 51877  08:05"] },
  tools: { buyer: "fay", shop: "Alder Works", total: "41.10" },
  screen: { buyer: "fay", card: "fay", shop: "Birch Supply", total: "900.00" },
  books: { buyer: "max", shop: "Cedar Books", total: "35.00" },
  abroad: { buyer: "ann", card: "ann", shop: "Quay Tavern", total: "400.00", currency: "GBP", paid: "508.00" },
  cancelled: { buyer: "bob", shop: "Dock Paper", total: "45.20", paid: "0", rows: ["TRANSACTION CANCELLED"] },
  quoted: { buyer: "max", shop: "Elm Printing", total: "310.00", paid: "0", rows: ["PRO FORMA INVOICE"] },
}).map(([name, one]) => [name, { day: DAY, currency: "USD", paid: one.total, rows: [], ...one }])); // prettier-ignore

/** Lines that have no paper at all. */
const OTHER_LINES = [`${DAY},ALDER JEWELLERS,ann,1900.00,`, `${DAY},PAYMENT RECEIVED THANK YOU,ann,,2500.00`];

/** The file's name says which purchase it shows. */
export function paperOf(name, wantsSlip, shot) {
  const { shop, day, currency, total, paid, slip, rows } = TRUE_PURCHASES[name];
  const isSlip = wantsSlip && slip;
  const printed = isSlip
    ? [
        slip,
        `${day} 19:46`,
        "VISA ****4242",
        "AUTH CODE 018233",
        `AMOUNT  ${total}`,
        `TIP  ${(paid - total).toFixed(2)}`,
        `TOTAL  USD ${paid}`,
      ]
    : [shop, "14 Sample Street, Sample Town", day, ...rows, `TOTAL  ${currency} ${total}`, "Thank you"];
  const claim = { merchant: shop, amount: isSlip ? paid : total, currency, expense_date: day };
  return { filename: name, bytes: fileShowing(printed, shot), claim };
}

export function trueStatement() {
  const rows = Object.values(TRUE_PURCHASES)
    .filter(({ card }) => card)
    .flatMap(({ card, shop, day, paid, charges = [paid] }) =>
      charges.map((amount) => `${day},${shop.toUpperCase()},${card},${amount},`),
    );
  return Buffer.from(["Date,Description,Cardholder,Debit,Credit", ...rows, ...OTHER_LINES].join("\n"));
}
