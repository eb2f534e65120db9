// What reading does for a draft, and how a claim is held against its paper.
import { Pdf } from "@/infra/pictures/pdf";
import { textLayerOf } from "@/infra/reading/text-layer";
import { ubl } from "../support/e-invoices";
import { pdf } from "../support/files";
import { sketchedPdf } from "../support/invoices";
import { expect, test } from "../support/test";
import { tillPdf } from "../support/till";

const kindsOf = ({ flags }) => flags.map(({ kind }) => kind).sort();
const xml = (text, more) => ({ bytes: Buffer.from(text), name: "invoice.xml", type: "text/xml", ...more });
const reading = async (newApp) => newApp.running({ WORKERS: "1" });

test("an e-invoice's XML is kept, read and shown, and is only ever downloaded", async ({ newApp }) => {
  const app = await reading(newApp);
  const ann = await app.person();
  const draft = await ann.read(await ann.draft({}, xml(ubl())));
  expect(draft).toMatchObject({
    content_type: "application/xml",
    merchant: "Müller & Söhne GmbH",
    amount_cents: 11900,
    currency: "EUR",
    flags: [],
    reading: { tax_cents: 1900, source: "bare_xml", check: "agrees" },
  });
  expect((await ann.get(`/receipts/${draft.id}/preview`)).headers.get("content-type")).toBe("image/jpeg");
  expect((await ann.get(`/receipts/${draft.id}/file`)).headers.get("content-disposition")).toMatch(/^attachment/);

  const damaged = await ann.read(await ann.receipt({}, xml(ubl().slice(0, -30))));
  expect(damaged).toMatchObject({ flags: [{ kind: "unreadable" }], reading: { check: "unchecked" } });
  for (const file of [
    xml("<?xml version='1.0'?><note/>"),
    xml(ubl(), { name: "invoice.html" }),
    xml("", { bytes: await tillPdf() }),
  ])
    expect((await ann.upload({}, file)).body.code).toBe("bad_file");
});

test("a refund's paper makes a refund, and is flagged when it is claimed as a purchase", async ({ newApp }) => {
  const ann = await (await reading(newApp)).person();
  const draft = await ann.read(await ann.draft({}, xml(ubl({ root: "CreditNote" }))));
  expect(draft).toMatchObject({
    refund: true,
    amount_cents: -11900,
    flags: [],
    reading: { amount_cents: -11900, tax_cents: -1900 },
  });
  const turned = (await ann.patch(`/receipts/${draft.id}`, { refund: false })).body;
  expect([turned.amount_cents, kindsOf(turned), turned.reading.check]).toEqual([11900, ["refund"], "differs"]);

  const typed = await ann.read(await ann.draft({ amount: "50" }, xml(ubl({ root: "CreditNote", total: "50" }))));
  expect([typed.amount_cents, kindsOf(typed)]).toEqual([5000, ["refund"]]);
});

test("tax is filled in where the company tracks it, and never stops an edit", async ({ newApp }) => {
  const app = await reading(newApp);
  const ann = await app.person();
  const draftOf = async (cents) => ann.read(await ann.draft({}, { bytes: await tillPdf({ cents, number: cents }) }));
  expect(await draftOf(1200)).toMatchObject({ tax_cents: null, category: "meals", reading: { tax_cents: 100 } });

  await (await app.person("admin")).patch("/settings", { track_tax: true });
  const draft = await draftOf(2400);
  expect(draft).toMatchObject({ tax_cents: 200, read_fields: expect.arrayContaining(["tax"]) });
  expect(draft.reading.regions.map(({ field }) => field).sort()).toEqual(["amount", "expense_date", "merchant", "tax"]);
  expect((await ann.patch(`/receipts/${draft.id}`, { amount: "28" })).body.tax_cents).toBe(200);
  expect((await ann.patch(`/receipts/${draft.id}`, { amount: "1.50" })).body).toMatchObject({
    amount_cents: 150,
    tax_cents: null,
  });
});

test("an unread receipt is not shown as checked, and yen that are claimed as euros are flagged", async ({
  app,
  newApp,
}) => {
  const file = { bytes: await sketchedPdf("# Sakura Mart\nTokyo, 2026-02-17\nTotal | ¥5,000") };
  expect((await (await app.person()).receipt({}, file)).reading.check).toBe("pending");
  const ann = await (await reading(newApp)).person();
  const euros = await ann.read(
    await ann.receipt({ amount: "5000", currency: "EUR", expense_date: "2026-02-17" }, file),
  );
  expect(euros.flags).toMatchObject([
    { kind: "amount_mismatch", message: expect.stringMatching(/5,000 JPY.*5,000\.00 EUR/) },
  ]);
  expect((await ann.patch(`/receipts/${euros.id}`, { currency: "JPY" })).body).toMatchObject({
    flags: [],
    reading: { check: "agrees" },
  });
});

test("the month's PDF has a page for an e-invoice, and cuts a long receipt into columns", async ({ app }) => {
  const ann = await app.person();
  const long = await sketchedPdf(`@ 10 190r\n${"Toll | $0.20\n".repeat(400)}`, { size: [200, 5700] });
  for (const file of [xml(ubl()), { bytes: long }]) await ann.receipt({ expense_date: "2011-04-05" }, file);
  const { bytes } = await ann.get(`/reports/monthly?month=2011-04&format=pdf`);
  const pages = await Pdf.open(bytes, (pdf) =>
    Array.from({ length: pdf.pages }, (_, index) => textLayerOf(pdf, index + 1)),
  );
  const texts = pages.map(({ fragments }) => fragments.map(({ text }) => text).join(" "));
  expect(pages.slice(1).every(({ pictures }) => pictures > 0.4)).toBe(true);
  expect([texts.length, texts.filter((text) => text.includes("Continued")).length]).toEqual([5, 2]);
});

test("one invoice is found again within a file of several, and e-invoices name their deposit and what they correct", async ({
  newApp,
}) => {
  const ann = await (await reading(newApp)).person();
  const send = async (amount, bytes, fields) =>
    ann.read(await ann.receipt({ amount, expense_date: "2026-02-17", ...fields }, { bytes }));
  const page = (seller, number, total) => [seller, "2026-02-17", `Invoice no ${number}`, `Total USD ${total}`];
  const otter = page("Otter Supply", "O-202", "120.00");
  expect((await send("230", await pdf([page("Newt Supply", "N-101", "110.00"), otter]))).flags).toEqual([]);
  const again = await send("135", await pdf([page("Puffin Prints", "P-303", "15.00"), otter]));
  expect(again.flags.map(({ kind }) => kind)).toContain("duplicate_claim");

  const invoice = (number, kind, total, more = "") =>
    Buffer.from(`<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2">
      <ID>${number}</ID><IssueDate>2026-02-17</IssueDate><InvoiceTypeCode>${kind}</InvoiceTypeCode>${more}
      <DocumentCurrencyCode>USD</DocumentCurrencyCode>
      <AccountingSupplierParty><Party><PartyName><Name>Sample Lodge</Name></PartyName></Party></AccountingSupplierParty>
      <LegalMonetaryTotal><TaxInclusiveAmount>${total[0]}</TaxInclusiveAmount><PayableAmount>${total.at(-1)}</PayableAmount></LegalMonetaryTotal>
    </Invoice>`);
  const naming = (number) =>
    `<BillingReference><InvoiceDocumentReference><ID>${number}</ID></InvoiceDocumentReference></BillingReference>`;
  const messages = [];
  for (const [number, kind, total, more] of [
    ["D-1", 386, [200]],
    ["F-1", 380, [700, 500], naming("D-1")],
    ["A-1", 380, [321]],
    ["A-2", 384, [299], naming("A-1")],
    ["P-1", 325, [88]],
  ])
    messages.push(
      (await send(String(total[0]), invoice(number, kind, total, more))).flags.map(({ message }) => message).join(),
    );
  expect(messages).toEqual([
    "",
    expect.stringMatching(/deposit/),
    "",
    expect.stringMatching(/replaces/),
    expect.stringMatching(/pro forma/),
  ]);
});
