import { MONTH, close, newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

const csv = (...rows) => ["Date,Description,Debit,Credit", ...rows].join("\n");
const post = (app, owner, file, more = "") =>
  app.service.send("POST", `/statements?${owner ? `employee_id=${owner.id}` : ""}${more}`, file);
const linesOf = async (caller, query = "") => (await caller.get(`/card-lines?${query}`)).body;
const kinds = ({ flags }) => flags.map(({ kind }) => kind);
const COFFEE = { merchant: "Bean There", amount: "4.50", expense_date: "2026-02-10" };
const COFFEE_LINE = "2026-02-11,SQ *BEAN THERE,4.50,";

test("overlapping statements add what is new, and undoing one keeps what the other holds", async ({ app }) => {
  const ann = await app.person();
  const first = csv("2026-02-01,Shop,1.00,", COFFEE_LINE, COFFEE_LINE);
  expect((await post(app, ann, first, "&preview=true")).body).toMatchObject({ id: null, added: 3, known: 0 });
  expect(await linesOf(ann)).toEqual([]);
  const [a, again] = (await Promise.all([post(app, ann, first), post(app, ann, first)])).map(({ body }) => body);
  expect([a.added + again.added, a.id]).toEqual([3, again.id]);
  expect(
    (await post(app, ann, csv(COFFEE_LINE, COFFEE_LINE, COFFEE_LINE, "2026-02-20,Shop,,2.00"))).body,
  ).toMatchObject({ added: 2, known: 2 });
  const ofx =
    "<OFX><CCSTMTRS><STMTTRN><DTPOSTED>20260211<TRNAMT>-4.50<FITID>1<NAME>Bean There Denver</STMTTRN></CCSTMTRS></OFX>";
  expect((await post(app, ann, ofx)).body).toMatchObject({ added: 0, known: 1 });
  expect((await post(app, ann, csv("2026-02-25,Shop,1.00,", "2026-02-26,Shop,x,"))).status).toBe(422);

  expect((await app.service.send("DELETE", `/statements/${a.id}`)).status).toBe(204);
  expect((await linesOf(ann)).map((line) => line.amount_cents)).toEqual([-200, 450, 450, 450]);
  const page = await ann.get("/card-lines?limit=3");
  expect((await ann.get(/<(.*)>/.exec(page.headers.get("link"))[1])).body).toHaveLength(1);
  expect(await linesOf(await app.person(), `employee_id=${ann.id}`)).toEqual([]);
});

test("an open question is a 422, its answer is remembered, and cards are assigned once", async ({ newApp }) => {
  const { app } = await newCompany(newApp);
  const [ann, bob] = [await app.person("employee", "Ann Sample"), await app.person()];
  const file = (day) =>
    `Date,Card no.,Card member,Details,Amount\n${day},4111111111111111,SAMPLE ANN,Shop,5.00\n${day},5555555555554444,B SAMPLE,Shop,6.00`;
  const asked = await post(app, null, file("01/02/2026"));
  expect([asked.status, Object.keys(asked.body.fields)]).toEqual([422, ["date_order", "purchases"]]);
  const answers = "&date_order=dmy&purchases=positive";
  expect((await post(app, ann, file("01/02/2026"), answers)).body.unassigned).toEqual([
    { card: "4444", holder: "B SAMPLE" },
  ]);
  await app.service.json("POST", "/card-holders", { holders: [{ card: "4444", employee_id: bob.id }] });
  const first = (await post(app, null, file("01/02/2026"), answers)).body;
  const { lines } = (await post(app, null, file("02/03/2026"))).body;
  expect(lines.map((line) => [line.employee_id, line.date, line.card])).toEqual([
    [ann.id, "2026-03-02", "1111"],
    [bob.id, "2026-03-02", "4444"],
  ]);
  await app.service.send("DELETE", `/statements/${first.id}`);
  expect((await post(app, null, file("03/04/2026"))).status).toBe(422);
});

test("a matched draft becomes company-paid with the real charge, and only finance takes that back", async ({
  newApp,
}) => {
  const { app, finance } = await newCompany(newApp);
  const ann = await app.person();
  const dinner = await ann.draft({ merchant: "Luigi's Trattoria", amount: "40.00", expense_date: "2026-02-10" });
  const { lines } = (
    await post(app, ann, csv("2026-02-12,TST* LUIGIS TRATT,48.00,", "2026-02-12,JUNIPER CT HTL,111.00,"))
  ).body;
  expect(lines.map((line) => line.receipt_id)).toEqual([dinner.id, null]);
  expect(await ann.fresh(dinner)).toMatchObject({ paid_by: "company", amount_cents: 4800, owed_cents: 0 });
  const hotel = await ann.draft({
    merchant: "Juniper Court Hotel",
    amount: "100",
    currency: "EUR",
    expense_date: "2026-02-10",
  });
  expect(hotel).toMatchObject({ paid_by: "company", amount_cents: 10_000, charged_cents: 11_100 });

  expect((await ann.patch(`/receipts/${dinner.id}`, { paid_by: "employee" })).status).toBe(403);
  expect((await ann.patch(`/receipts/${dinner.id}`, { refund: true })).status).toBe(403);
  expect((await ann.patch(`/card-lines/${lines[0].id}`, { receipt_id: null })).status).toBe(403);
  expect((await ann.patch(`/card-lines/${lines[0].id}`, { receipt_id: hotel.id })).status).toBe(409);
  expect((await finance.patch(`/card-lines/${lines[0].id}`, { receipt_id: null })).body.receipt_id).toBeNull();
  const parted = (await ann.patch(`/receipts/${dinner.id}`, { description: "I paid this" })).body;
  expect([parted.paid_by, parted.amount_cents, kinds(parted)]).toEqual(["employee", 4000, []]);
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("a claim that the card paid is flagged, warned of and shown once it is paid, and never changed", async ({
  newApp,
}) => {
  const { app, finance } = await newCompany(newApp);
  const ann = await app.person();
  const paid = (await finance.setStatus(await ann.receipt(COFFEE), "approved")).body;
  await close(finance, (await finance.json("POST", "/pay-runs", MONTH)).body, "paid");
  const statement = (await post(app, ann, csv(COFFEE_LINE, "2026-02-20,HARBOR BOOKS,30.00,"))).body;
  expect((await finance.query("cards.claimedToo", MONTH)).body.map(({ id }) => id)).toEqual([paid.id]);
  expect(await ann.fresh(paid)).toMatchObject({ paid_by: "employee", version: paid.version });

  const other = await ann.receipt({ merchant: "Harbor Lane Cafe", amount: "30.00", expense_date: "2026-02-20" });
  expect(kinds(other)).toEqual([]);
  expect((await linesOf(ann, "unmatched=true"))[0].suggestions).toMatchObject([{ receipt_id: other.id }]);
  // A draft that takes the line first must not hide the claim.
  const books = { merchant: "Harbor Books", amount: "30.00", expense_date: "2026-02-19" };
  await ann.draft(books);
  const claim = await ann.receipt(books);
  expect(kinds(claim)).toContain("company_card");
  await finance.setStatus(claim, "approved");
  const warned = async () =>
    (await finance.get("/pay-runs/preview?month=2026-02")).body.warnings.filter(({ kind }) => kind === "company_card");
  expect(await warned()).toMatchObject([{ receipt_id: claim.id }]);
  await finance.send("DELETE", `/statements/${statement.id}`);
  expect([await warned(), kinds(await ann.fresh(paid))]).toEqual([[], []]);
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("with two candidates nothing is matched, and an exact amount takes a guessed tip's place", async ({ app }) => {
  const ann = await app.person();
  const twins = [await ann.receipt(COFFEE), await ann.receipt(COFFEE)];
  const { lines } = (await post(app, ann, csv(COFFEE_LINE, "2026-03-11,NOODLE BAR,24.00,"))).body;
  expect(lines[0].receipt_id).toBeNull();
  for (const twin of twins) expect(kinds(await ann.fresh(twin))).toContain("company_card");
  await ann.patch(`/card-lines/${lines[0].id}`, { receipt_id: twins[1].id });
  expect(kinds(await ann.fresh(twins[0]))).not.toContain("company_card");

  const noodles = { merchant: "Noodle Bar", expense_date: "2026-03-10" };
  const guessed = await ann.receipt({ ...noodles, amount: "20.00" });
  expect(kinds(guessed)).toEqual(["company_card"]);
  const exact = await ann.receipt({ ...noodles, amount: "24.00", paid_by: "company" });
  expect([(await linesOf(ann))[0].receipt_id, kinds(await ann.fresh(guessed))]).toEqual([
    exact.id,
    ["duplicate_claim"],
  ]);
});
