import { describe, expect, test } from "vitest";
import {
  DAY,
  attach,
  fresh,
  kindsOf,
  messagesOf,
  move,
  paper,
  send,
  set,
  useCompany,
  warned,
} from "../../../e2e/support/scene";
import { editExpense } from "../expenses/edit";
import { enterExpense } from "../expenses/enter";

const by = useCompany();

const BILL = paper("Noodle Bar", "84.00", { rows: ["Table 4  19:40", "Dinner for four  77.78", "Tax  6.22"] });
const slip = (name, total = "92.00", rows = ["AMOUNT  84.00", "TIP  8.00"]) => ({
  claim: { merchant: name, amount: total, expense_date: DAY },
  rows: [name, "CUSTOMER COPY", `${DAY} 19:46`, "VISA ****4242", "AUTH CODE 018233", ...rows, `TOTAL  USD ${total}`],
});
const invoice = (number, total, day, ...rows) =>
  paper("Hotel Adler", total, { day, rows: [...rows, `Invoice no ${number}`] });
const fare = (time, serial, day = DAY) => paper("City Transit", "2.90", { day, rows: [`Ticket ${serial}  ${time}`] });

describe("two papers of one purchase", () => {
  test.each([
    ["a slip with a tip, under another name", BILL, slip("NB HOSPITALITY LLC")],
    ["a slip with no tip, under another name", BILL, slip("NB HOSPITALITY LLC", "84.00", [])],
    ["a slip whose tip is not printed apart", BILL, slip("NOODLE BAR", "92.00", [])],
    [
      "the receipt for an invoice's payment",
      invoice("A-771", "300.00", DAY),
      invoice("A-771", "300.00", "2026-02-24", "Paid by card"),
    ],
    [
      "a corrected invoice",
      invoice("A-771", "300.00", DAY),
      invoice("A-802", "280.00", "2026-02-24", "Replaces invoice A-771"),
    ],
    ["a slip for over a third more, minutes later", BILL, slip("NOODLE BAR", "118.00", [])],
    [
      "a slip for the part that was paid by card",
      paper("Noodle Bar", "84.00", { rows: ["Tax  6.22", "VISA  60.00"] }),
      slip("NOODLE BAR", "60.00", []),
    ],
    [
      "a reminder with its fee",
      invoice("A-771", "300.00", DAY),
      invoice("A-771", "305.00", "2026-02-24", "Payment reminder"),
    ],
    [
      "an order's confirmation and its invoice",
      paper("Hotel Adler", "66.00", { rows: ["Order number: 114-5567"] }),
      invoice("77120", "66.00", "2026-02-12", "Order number: 114-5567"),
    ],
  ])("are flagged, and never both approved automatically: %s", async (_, one, other) => {
    await set({ auto_approve_below: "500" });
    const [first, second] = [await send(by.ann, one), await send(by.ann, other)];
    expect([first.status, second.status, await kindsOf(first)]).toEqual([
      "approved",
      "pending_review",
      ["duplicate_claim"],
    ]);
    await move(by.fay, second, "approved");
    expect(await warned()).toContain("possible_duplicate");
  });

  test("are flagged for finance alone where a colleague has the other", async () => {
    const [ofSlip, ofBill] = [await send(by.bob, slip("NB HOSPITALITY LLC")), await send(by.ann, BILL)];
    expect([await kindsOf(ofBill), await kindsOf(ofSlip), ofBill.flags]).toEqual([
      ["duplicate_claim"],
      ["duplicate_claim"],
      [],
    ]);
  });

  test("are flagged where a colleague has a large bill's slip, whose tip is not printed apart", async () => {
    await send(by.bob, {
      ...slip("Noodle Bar", "96.00"),
      rows: ["Noodle Bar", "14 Sample Street", `${DAY} 19:46`, "AUTH CODE 018233", "TOTAL  USD 96.00"],
    });
    expect(await kindsOf(await send(by.ann, BILL))).toEqual(["duplicate_claim"]);
  });

  test("do not add up when they are attached together, as two tickets do", async () => {
    const dinner = await send(by.ann, BILL, { amount: "176.00" });
    await attach(by.ann, dinner, slip("NB HOSPITALITY LLC"));
    expect(await fresh(dinner)).toMatchObject({ reading: { check: "differs" }, flags: [{ kind: "amount_mismatch" }] });
    expect((await editExpense(by.ann, dinner.id, { amount: "92.00" })).flags).toEqual([]);

    const tickets = await send(by.bob, paper("Coast Rail", "40.00"), { amount: "86.00" });
    await attach(by.bob, tickets, paper("Coast Rail", "46.00"));
    expect(await fresh(tickets)).toMatchObject({ reading: { check: "agrees" }, flags: [] });
  });

  test("a deposit may be claimed beside the balance, but not beside the whole", async () => {
    await send(by.ann, invoice("D-100", "214.00", "2026-01-05", "Deposit invoice"));
    const final = invoice("F-230", "642.00", DAY);
    const whole = await send(by.ann, {
      ...final,
      rows: [...final.rows, "Deposit paid  -214.00", "Balance due  USD 428.00"],
    });
    expect(await messagesOf(whole)).toMatch(/deposit/);
    expect((await editExpense(by.ann, whole.id, { amount: "428.00" })).flags).toEqual([]);
  });

  test("a deposit is known by its amount on the final invoice, however its own paper is worded", async () => {
    await send(by.ann, paper("Hotel Adler", "150.00", { day: "2026-01-05" }));
    const final = paper("Hotel Adler", "500.00");
    const whole = await send(by.ann, { ...final, rows: [...final.rows, "Prepaid 2026-01-05  150.00", "VISA  350.00"] });
    expect(await messagesOf(whole)).toMatch(/deposit/);
  });

  test("an invoice cannot be claimed while its correction is attached", async () => {
    const expense = await send(by.ann, invoice("A-771", "300.00", DAY));
    await attach(by.ann, expense, invoice("A-802", "280.00", DAY, "Replaces invoice A-771"));
    expect(await kindsOf(expense)).toEqual(["not_a_receipt"]);
    expect((await editExpense(by.ann, expense.id, { amount: "280.00" })).flags).toEqual([]);
  });

  test("a claim is flagged beside the same purchase as company-paid a day apart, but not beside another day's fare", async () => {
    await send(by.ann, paper("Juniper Hotel", "480.00"), { paid_by: "company" });
    expect(await messagesOf(await send(by.ann, paper("Juniper Hotel", "480.00", { day: "2026-02-11" })))).toMatch(
      /both as paid by the company/,
    );
    await send(by.ann, fare("08:02", 51230), { paid_by: "company" });
    expect(await kindsOf(await send(by.ann, fare("08:05", 51877, "2026-02-11")))).toEqual([]);
  });
});

test("papers that show different sales lift the flag for an equal claim", async () => {
  const rooms = [
    await send(by.ann, invoice("4471", "180.00", DAY)),
    await send(by.bob, invoice("4472", "180.00", DAY)),
  ];
  const fares = [await send(by.ann, fare("08:02", 51230)), await send(by.ann, fare("17:45", 51877))];
  for (const expense of [...rooms, ...fares]) expect(await kindsOf(expense)).toEqual([]);
  const lost = { kind: "receipt", merchant: "Hotel Adler", amount: "180.00", expense_date: DAY, description: "Lost" };
  expect(await kindsOf((await enterExpense(by.sam, lost)).expense)).toEqual([
    "duplicate_claim",
    "duplicate_claim",
    "no_receipt",
  ]);
});

test.each([
  ["*** VOID ***", ["not_a_receipt"]],
  ["TRANSACTION CANCELLED", ["not_a_receipt"]],
  ["** TRAINING MODE **", ["not_a_receipt"]],
  ["PRO FORMA INVOICE", ["not_a_receipt"]],
  ["Quotation no Q-1182", ["not_a_receipt"]],
  ["Zwischenrechnung", ["not_a_receipt"]],
  ["Zahlung nicht erfolgt", ["not_a_receipt"]],
  ["Your order has been refunded", ["not_a_receipt"]],
  ["Pre-authorization", ["not_a_receipt"]],
  ["RETURN", ["refund"]],
  ["Return within 30 days", []],
  ["Cash back  0.00", []],
  ["Your share  10.00", ["amount_mismatch"]],
  ["Direct bill to Sample Co  -40.00", ["amount_mismatch"]],
  ["Void if removed", []],
  ["Training  40.00", []],
  ["Training", []],
  ["*** TRAINING ***", ["not_a_receipt"]],
  ["Pick-up|Return", []],
  ["Prepaid  47.00|Refund  7.00", []],
  ["Previous balance  15.00|Current charges  25.00", ["amount_mismatch"]],
  ["Previous balance  20.00|Payment received  -20.00|Current charges  40.00", []],
  ["Bookings can be cancelled until noon", []],
  ["This is not a tax invoice", []],
])("a paper that says %s", async (row, kinds) => {
  expect(await kindsOf(await send(by.ann, paper("Alder Works", "40.00", { rows: row.split("|") })))).toEqual(kinds);
});

test("a date that is far from the paper's, and more tax than it prints, are flagged", async () => {
  const expense = await send(by.ann, BILL, { expense_date: "2026-02-17", tax: "6.22" });
  expect(expense.flags).toEqual([]);
  await editExpense(by.ann, expense.id, { expense_date: "2026-02-18", tax: "16.22" });
  expect(await kindsOf(expense)).toEqual(["date_mismatch", "tax_mismatch"]);
});

test("a meal and a per diem for its day flag each other, under any category, until the meal is taken off", async () => {
  await set({ auto_approve_below: "100" });
  const stay = { kind: "per_diem", place: "Sampleland", start: "2026-02-09", end: "2026-02-11" };
  const { expense: perDiem } = await enterExpense(by.ann, stay);
  const meal = await send(by.ann, paper("Corner Restaurant", "21.00"), {
    category: "supplies",
    expense_date: "2026-02-13",
  });
  expect([meal.status, await kindsOf(meal), await kindsOf(perDiem)]).toEqual([
    "pending_review",
    ["per_diem"],
    ["per_diem"],
  ]);
  expect((await send(by.bob, paper("Corner Restaurant", "23.00"))).status).toBe("approved");
  await editExpense(by.ann, perDiem.id, { provided: { [DAY]: ["breakfast"] } });
  expect(await kindsOf(meal)).toEqual(["per_diem"]);
  await editExpense(by.ann, perDiem.id, { provided: { [DAY]: ["dinner"] } });
  expect(await kindsOf(meal)).toEqual([]);
  const lunch = await send(by.ann, paper("Quay Restaurant", "14.00", { rows: ["Table 2  12:40"] }));
  expect(await kindsOf(lunch)).toEqual(["per_diem"]);
});

test.each([
  ["in another currency", { currency: "MXN" }, "amount_mismatch"],
  ["of another year", { day: "2023-01-05" }, "date_mismatch"],
])("a second paper %s does not add to a claim", async (_, options, kind) => {
  const expense = await send(by.ann, paper("Quay Parking", "5.00"), { amount: "65.00" });
  await attach(by.ann, expense, paper("Alder Works", "60.00", options));
  expect(await kindsOf(expense)).toEqual([kind]);
});

test("a paper that names no currency cannot be claimed in one that is worth far more than its country's", async () => {
  const rows = ["Olive Hardware", "12 Main Street, Springfield, IL 62701", DAY, "Sales tax  3.00", "TOTAL  41.00"];
  const claim = { merchant: "Olive Hardware", amount: "41", expense_date: DAY };
  const expense = await send(by.ann, { claim, rows }, { currency: "KWD" });
  expect(await kindsOf(expense)).toEqual(["currency_mismatch"]);
  expect((await editExpense(by.ann, expense.id, { currency: "USD" })).flags).toEqual([]);
});

test("an order's confirmation is flagged beside the invoice for a part of it", async () => {
  const order = "Order no 114-5567-8821";
  await send(by.ann, paper("Alder Works", "25.00", { rows: ["Invoice no A-7001", order] }));
  const second = await send(by.ann, paper("Alder Works", "48.00", { rows: ["Invoice no A-7002", order] }));
  const whole = await send(by.ann, paper("Alder Works", "73.00", { day: "2026-02-06", rows: [order] }));
  expect([second.flags, await kindsOf(whole)]).toEqual([[], ["duplicate_claim", "duplicate_claim"]]);
});

test("a monthly bill that names the settled one before it is no copy", async () => {
  await send(by.ann, paper("Quay Phones", "39.00", { day: "2026-01-10", rows: ["Invoice no PH-301"] }));
  const rows = ["Invoice no PH-367", "Previous invoice PH-301  39.00", "Payment received  -39.00"];
  expect((await send(by.ann, paper("Quay Phones", "39.00", { rows }))).flags).toEqual([]);
});
