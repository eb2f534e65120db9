import { describe, expect, test, vi } from "vitest";
import {
  DAY,
  MONTH,
  charge,
  fresh,
  kindsOf,
  move,
  paper,
  refusalOf,
  send,
  set,
  useCompany,
  warned,
} from "../../../e2e/support/scene";
import { upload } from "../../../e2e/support/services";
import { changeLine } from "../cards/change";
import { listLines } from "../cards/list";
import { cardMonth } from "../cards/month";
import { editExpense } from "../expenses/edit";
import { getHistory } from "../expenses/get";
import { listExpenses } from "../expenses/list";
import { setRate } from "../rates/save";

vi.mock("@/infra/decoder/process", () => import("../../../e2e/simulation/decoder"));

const by = useCompany();
const HOTEL = paper("Juniper Hotel", "480.00");
const linesOf = async (filter) => (await listLines(by.fay, { limit: 50, ...filter })).items;
const monthOf = async () => (await cardMonth(by.fay, MONTH.month)).cards[0];

describe.each(["before", "after"])("with the statement %s it, a claim is flagged and warned of", (order) => {
  test.each([
    ["under another name than its paper's", "ann", { merchant: "Team lunch" }, ["480.00"]],
    ["under another name and date", "ann", { merchant: "Team lunch", expense_date: "2026-02-03" }, ["480.00"]],
    ["that a colleague's card paid", "bob", { merchant: "Team lunch" }, ["480.00"]],
    ["that covers two charges", "ann", {}, ["400.00", "80.00"]],
    ["that the card paid in part", "ann", {}, ["300.00"]],
    ["that the card paid three weeks later", "ann", {}, ["480.00"], "2026-03-04"],
  ])("%s", async (_, holder, fields, amounts, day = undefined) => {
    const importLines = () => charge(by[holder], ...amounts.map((amount) => ["JUNIPER HOTEL DENVER", amount, day]));
    if (order === "before") await importLines();
    const claim = await move(by.fay, await send(by.ann, HOTEL, fields), "approved");
    if (order === "after") await importLines();
    expect([await kindsOf(claim), await warned()]).toEqual([["company_card"], ["company_card"]]);
  });
});

test("two claims that add up to one charge are both flagged", async () => {
  await charge(by.ann, ["JUNIPER HOTEL", "480.00"]);
  const room = await send(by.ann, paper("Juniper Hotel", "300.00", { day: "2026-02-07" }));
  expect(room.flags).toEqual([]);
  const dinner = await send(by.ann, paper("Juniper Hotel", "180.00"));
  expect([await kindsOf(room), await kindsOf(dinner)]).toEqual([["company_card"], ["company_card"]]);
});

test("only finance learns of a colleague's line, and the flag goes once that has its own receipt", async () => {
  await charge(by.bob, ["JUNIPER HOTEL", "480.00"]);
  const claim = await send(by.ann, paper("Juniper Hotel", "480.00", { rows: ["Invoice no 4471"] }));
  const flagged = async (actor) =>
    (await listExpenses(actor, { flagged: true, sort: "amount", limit: 9 })).items.length;
  expect([claim.flags, await flagged(by.ann), await flagged(by.max), await flagged(by.fay)]).toEqual([[], 0, 0, 1]);
  await send(by.bob, paper("Juniper Hotel", "480.00", { rows: ["Invoice no 4472"] }), { paid_by: "company" });
  expect(await kindsOf(claim)).toEqual([]);
});

test("a line that is matched with a far smaller expense stays open, until the rest is accounted for", async () => {
  const coffee = await move(
    by.fay,
    await send(by.ann, paper("Bean There", "4.20"), { paid_by: "company" }),
    "approved",
  );
  const [{ id }] = await charge(by.ann, ["ALDER JEWELLERS", "1900.00"]);
  expect(await changeLine(by.ann, id, { receipt_id: coffee.id })).toMatchObject({
    state: "differs",
    gap_cents: 189_580,
  });
  expect([await linesOf({ unmatched: true }), await linesOf({ open: true })]).toMatchObject([[{ id }], [{ id }]]);
  expect(await monthOf()).toMatchObject({ open_count: 1, matched_cents: 420, missing_cents: 189_580 });
  expect(await warned()).toEqual(["late_flag"]);

  expect((await changeLine(by.ann, id, { personal: true })).receipt_ids).toHaveLength(2);
  expect(await monthOf()).toMatchObject({ open_count: 0, matched_cents: 420, personal_cents: 189_580 });
  expect(await linesOf({ open: true })).toEqual([]);
});

test("one expense settles several lines, and several expenses one line, but neither takes more than it comes to", async () => {
  const hotel = await send(by.ann, HOTEL, { draft: "true" });
  const lines = await charge(by.ann, ["JH ROOMS", "400.00"], ["JH EXTRAS", "80.00"], ["RAIL", "86.00"]);
  for (const { id } of lines.slice(0, 2)) await changeLine(by.ann, id, { receipt_id: hotel.id });
  expect(await move(by.ann, hotel, "pending_review")).toMatchObject({
    amount_cents: 48_000,
    paid_by: "company",
    flags: [],
  });
  expect(await refusalOf(changeLine(by.ann, lines[2].id, { receipt_id: hotel.id }))).toBe("already_matched");

  const tickets = [];
  for (const total of ["40.00", "46.00", "12.00"])
    tickets.push((await send(by.ann, paper("Coast Trains", total), { paid_by: "company" })).id);
  expect(await refusalOf(changeLine(by.ann, lines[2].id, { receipt_ids: tickets }))).toBe("already_matched");
  const both = tickets.slice(0, 2);
  expect(await changeLine(by.ann, lines[2].id, { receipt_ids: both })).toMatchObject({
    receipt_id: both[0],
    receipt_ids: both,
    state: "matched",
  });
  expect(await monthOf()).toMatchObject({ open_count: 0, matched_cents: 56_600 });

  await move(by.fay, { id: both[0] }, "rejected");
  expect(await monthOf()).toMatchObject({ open_count: 1, missing_cents: 4000 });
});

test("finance can set the rest of a line aside, which holds only for that rest", async () => {
  const dinner = await send(by.ann, paper("Noodle Bar", "20.00"), { paid_by: "company" });
  const [{ id, state }] = await charge(by.ann, ["NOODLE BAR", "24.00"]);
  expect([state, await linesOf({ unmatched: true })]).toEqual(["differs", []]);
  await changeLine(by.fay, id, { set_aside: "other" });
  expect(await monthOf()).toMatchObject({ open_count: 0, matched_cents: 2000, set_aside_cents: 400 });
  await editExpense(by.ann, dinner.id, { amount: "2.00" });
  expect([(await monthOf()).missing_cents, (await fresh(dinner)).status]).toEqual([2200, "pending_review"]);
});

test("a match by hand with neither the line's merchant nor its date is flagged", async () => {
  const taxi = await send(by.ann, paper("Jasper Taxi", "60.00", { day: "2026-01-02" }), { paid_by: "company" });
  const [{ id }] = await charge(by.ann, ["INDIGO JEWELS", "60.00"]);
  await changeLine(by.ann, id, { receipt_id: taxi.id });
  expect(await kindsOf(taxi)).toEqual(["charged"]);
});

test("a line's text is for its holder and finance, and not for a manager or the expense's next owner", async () => {
  await set({ manager_approval: true });
  await charge(by.ann, ["JUNIPER HOTEL REF 7781", "480.00"]);
  const { id } = await send(by.ann, HOTEL);
  const quotesOf = async (actor) =>
    JSON.stringify([await fresh({ id }, actor), await getHistory(actor, id)]).match(/REF 7781/g)?.length ?? 0;
  expect([await quotesOf(by.ann), await quotesOf(by.max), await kindsOf({ id }, by.max)]).toEqual([
    2,
    0,
    ["company_card"],
  ]);
  await editExpense(by.fay, id, { employee_id: "bob" });
  expect([await quotesOf(by.bob), await quotesOf(by.fay)]).toEqual([0, 3]);
});

test("a tip that the card's line shows needs no slip, whichever comes first", async () => {
  const dinner = await send(by.ann, paper("Noodle Bar", "40.00"), { amount: "48.00", paid_by: "company" });
  expect(await kindsOf(dinner)).toEqual(["amount_mismatch"]);
  const [line] = await charge(by.ann, ["NOODLE BAR", "48.00"], ["CORNER BISTRO", "36.00"]);
  const lunch = await send(by.ann, paper("Corner Bistro", "30.00"), { draft: "true" });
  expect([await kindsOf(dinner), lunch.amount_cents, lunch.flags]).toEqual([[], 3600, []]);
  await changeLine(by.fay, line.id, { receipt_id: null });
  expect(await kindsOf(dinner)).toEqual(["amount_mismatch"]);
});

test("a line that was matched by hand with a draft flags a claim for that draft's purchase", async () => {
  const [{ id }] = await charge(by.ann, ["PAYPAL *88213", "69.00"]);
  const draft = await send(by.ann, paper("Luna Tools", "69.00"), { draft: "true" });
  await changeLine(by.ann, id, { receipt_id: draft.id });
  expect(await kindsOf(await send(by.ann, paper("Luna Tools", "69.00")))).toEqual(["company_card"]);
});

test("a foreign expense with a personal part is flagged until it says what the card charged", async () => {
  await setRate(by.fay, { date: DAY, base: "EUR", quote: "USD", rate: "1.12" });
  const lines = JSON.stringify([{ amount: "40" }, { amount: "2800", personal: true }]);
  const stay = await send(by.ann, paper("Sol Hotel", "2840.00", { currency: "EUR" }), { paid_by: "company", lines });
  await charge(by.ann, ["SOL HOTEL", "3300.00"]);
  expect(await kindsOf(stay)).toEqual(["charged"]);
  expect((await editExpense(by.ann, stay.id, { charged: "3300.00" })).flags).toEqual([]);
});

test.each([
  [
    "an older paper with a guessed tip",
    () => send(by.ann, paper("Yarrow Hotel", "700.00", { day: "2026-02-04" }), { draft: "true" }),
  ],
  [
    "an entry with no paper of its own",
    () => upload(by.ann, { merchant: "Yarrow Hotel", amount: "900", expense_date: "2026-02-05", draft: "true" }),
  ],
])("a line that is held by %s still flags the claim that fits it better", async (_, enter) => {
  await charge(by.ann, ["YARROW HOTEL", "900.00"]);
  await move(by.ann, await enter(), "pending_review");
  expect(await kindsOf(await send(by.ann, paper("Yarrow Hotel", "900.00")))).toEqual(["company_card"]);
});

test("a line of another shop proves no tip, whatever merchant is typed", async () => {
  const [{ id }] = await charge(by.ann, ["MINT JEWELS", "640.00"]);
  const draft = await send(by.ann, paper("Nettle Supply", "500.00", { day: "2026-02-01" }), { draft: "true" });
  await changeLine(by.ann, id, { receipt_id: draft.id });
  await editExpense(by.ann, draft.id, { merchant: "Mint Jewels" });
  expect(await fresh(draft, by.ann)).toMatchObject({ amount_cents: 64_000, flags: [{ kind: "charged" }] });
});
