import { expect, test } from "vitest";
import { detectFileType } from "@/domain/files/file-types";
import { signedIn } from "@/domain/reading/reading";
import { cii, qrCode, ubl } from "../../../e2e/support/e-invoices";
import { sketchedPdf } from "../../../e2e/support/invoices";
import { readingOf } from "./reading";

async function read(content) {
  const bytes = Buffer.from(content);
  const { details, ...reading } = await readingOf({ bytes, type: detectFileType(bytes) }, "2026-12-21");
  return { ...reading, ...details, amount: signedIn(details, reading.amount), tax: signedIn(details, details.tax) };
}

const INVOICE = {
  merchant: "Müller & Söhne GmbH",
  expenseDate: "2026-02-17",
  amount: "119.00",
  currency: "EUR",
  tax: "19.00",
};
const CREDIT = { ...INVOICE, amount: "-119.00", tax: "-19.00" };
const envelope = (xml) =>
  `<StandardBusinessDocument xmlns="urn:sbdh"><Header/>${xml.replace(/<\?.*\?>/, "")}</StandardBusinessDocument>`;

test.each([
  ["UBL", ubl(), INVOICE],
  ["CII", cii(), INVOICE],
  ["a credit note in UBL", ubl({ root: "CreditNote" }), CREDIT],
  ["a credit note in CII", cii({ kind: 381 }), CREDIT],
  ["a credit note with a minus too", cii({ kind: 381, total: "-119.00" }), { amount: "-119.00" }],
  ["one in Latin-1 that says UTF-8", Buffer.from(cii(), "latin1"), INVOICE],
  ["one that is partly prepaid", ubl({ payable: "19" }), { ...INVOICE, alsoTrue: [{ amount: "19.00" }] }],
  ["one after a long comment", ubl({ head: `<!-- ${"Sample. ".repeat(500)} -->` }), INVOICE],
  ["one in Peppol's envelope", envelope(ubl()), INVOICE],
  ["one with a byte order mark", `\ufeff${ubl()}`, INVOICE],
  ["one in UTF-16", Buffer.from(`\ufeff${ubl().replace("UTF-8", "UTF-16")}`, "utf16le"), INVOICE],
  ["one in Latin-1", Buffer.from(ubl().replace("UTF-8", "ISO-8859-1"), "latin1"), INVOICE],
])("bare XML is read, and drawn: %s", async (_, xml, values) => {
  const reading = await read(xml);
  expect(reading).toMatchObject({ ...values, source: "bare_xml", isTotalCertain: true, totalRegion: { page: 1 } });
  expect(reading.text).toContain(`Total ${values.amount} EUR`);
});

test("other XML, and XML that declares entities, is no e-invoice", () => {
  const withEntity = ubl({ head: '<!DOCTYPE a [<!ENTITY x SYSTEM "file:///etc/hostname">]>', seller: "&x;" });
  for (const xml of [
    withEntity,
    '<?xml version="1.0"?><Invoice xmlns="urn:other"/>',
    `<svg xmlns="urn:svg">${ubl()}</svg>`,
  ])
    expect(detectFileType(Buffer.from(xml))).toBeUndefined();
});

test("a damaged e-invoice says so", async () => {
  for (const xml of [
    ubl().slice(0, -40),
    ubl({ total: "a lot" }),
    ubl({ seller: "<a>".repeat(5000) + "</a>".repeat(5000) }),
  ])
    await expect(read(xml)).rejects.toThrow("This e-invoice is damaged");
});

const page = (total, finish, day = "17.02.2026") =>
  sketchedPdf(`# Müller & Söhne\nRechnungsdatum: ${day}\nToner | 100,00 €\nGesamtbetrag | ${total} €`, { finish });
const attach = (xml) => (document) => document.file(Buffer.from(xml), { name: "factur-x.xml" });

test("the XML inside a PDF wins, and a page that says something else is noted", async () => {
  expect(await read(await page("119,00", attach(cii())))).toMatchObject({
    ...INVOICE,
    source: "xml",
    conflict: undefined,
  });
  expect(await read(await page("119,00", attach(cii({ total: "911.00" }))))).toMatchObject({
    amount: "911.00",
    conflict: { field: "total", printed: "119.00", exact: "911.00" },
  });
  expect((await read(await page("119,00", attach(cii({ total: "100.00" }))))).conflict).toMatchObject({
    field: "total",
  });
  expect((await read(await page("119,00", attach(cii()), "17.01.2026"))).conflict).toMatchObject({ field: "date" });
  expect(await read(await page("119,00", attach(cii().slice(0, -40))))).toMatchObject({
    amount: "119.00",
    source: "text",
  });
});

test("a fiscal QR code gives what the print does not", async () => {
  const code = await qrCode("A:500000000*B:999999990*C:PT*D:FS*E:N*F:20260217*G:FS 1/7*H:SAMPLE-7*N:2.30*O:12.30");
  const receipt = await sketchedPdf("# Pastelaria Amostra", {
    finish: (document) => document.image(code, 40, 200, { width: 110 }),
  });
  expect(await read(receipt)).toMatchObject({
    merchant: "Pastelaria Amostra",
    expenseDate: "2026-02-17",
    amount: "12.30",
    tax: "2.30",
    currency: "EUR",
    source: "code",
  });
});
