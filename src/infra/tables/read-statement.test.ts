// All statements here are made up.
import ExcelJS from "exceljs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { toDecimal } from "@/domain/money/money";
import { statementIn } from "./read-statement";

const CONTEXT = { given: {}, remembered: {}, homeCurrency: "USD", today: "2026-06-30" };
const read = (file, more = {}) => statementIn({ bytes: Buffer.from(file), ...CONTEXT, ...more });
const brief = ({ lines }) => lines.map(({ date, amount, currency }) => `${date} ${amount} ${currency}`);
const asked = async (file, more) => (await read(file, more)).questions?.map(({ option }) => option);

const usd = ["2026-03-14 123450 USD", "2026-03-15 -700 USD"];
const eur = usd.map((line) => line.replace("USD", "EUR"));

test.each([
  ["signs and a type", "Trans. Date,Post Date,Description,Type,Amount\n03/14/2026,03/16/2026,Shop,Sale,-1234.50\n03/15/2026,03/16/2026,Shop,Return,7", usd],
  ["purchases that are positive", 'Date,Payee,Amount\n14 Mar 26,Shop,"$1,234.50"\n15 Mar 26,"PAYMENT, THANK YOU",($7.00)', usd],
  ["CR after a credit", "Date,Details,Amount\n2026-03-14,Shop,1234.50\n2026-03-15,Shop,7.00 CR", usd],
  ["amounts without signs", "Date,Details,Type,Amount\n2026-03-14,Shop,Purchase,1234.50\n2026-03-15,Shop,Refund,7.00", usd],
  ["a preamble, balances and a pending row", "Balance on,2026-03-31,10.00\n\nDate,Status,Text,Debit,Credit\n2026-03-01,,Opening balance,,5.00\n2026-03-14,Posted,Total Fuel,1234.50,\n2026-03-15,Posted,Shop,0.00,7.00\n2026-03-16,Pending,Shop,9.00,\n,,Total,1234.50,7.00", usd],
  ["no header, and two dates", "2026/03/16,2026/03/14,9900112233,DEBIT,Shop,1234.5\n2026/03/16,2026/03/15,9900112234,CREDIT,Shop,-7", usd],
  ["German", "Belegdatum;Buchungstag;Beschreibung;Originalbetrag;Originalwährung;Umsatz;Währung;Soll/Haben\n14.03.26;16.03.26;Bäckerei;1300;USD;1.234,50;EUR;S\n15.03.26;16.03.26;Laden;;;7,00;EUR;H", eur],
  ["Dutch", "Datum;Naam / Omschrijving;Af Bij;Bedrag (EUR)\n20260314;Winkel;Af;1234,50\n20260315;Winkel;Bij;7,00", eur],
  ["French", "Date de valeur;Date opération;Libellé;Débit euros;Crédit euros\n16/03/2026;14/03/2026;Café;-1 234,50;\n16/03/2026;15/03/2026;Café;;7,00", eur],
  ["Spanish", "Fecha;Concepto;Importe;Saldo\n14/03/2026;Compra tienda;-1.234,50 €;65,50 €\n15/03/2026;Tienda;7,00 €;72,50 €", eur],
  ["Italian", "Data contabile;Data operazione;Descrizione;Uscite;Entrate;Divisa\n16/03/2026;14/03/2026;Negozio;1.234,50;;EUR\n16/03/2026;15/03/2026;Negozio;;7,00;EUR", eur],
  ["titles in no known language", "Zi;Cine;Cat;Rest\n2026-03-14;POS Shop;-1234,50;65,50\n2026-03-15;Shop;7,00;72,50", usd],
  ["OFX as SGML", "OFXHEADER:100\n\n<OFX><CCSTMTRS><CURDEF>EUR<BANKTRANLIST><STMTTRN><TRNTYPE>DEBIT<DTPOSTED>20260316<DTUSER>20260314230000[-5:EST]<TRNAMT>-1234,5<NAME>A &amp; B</STMTTRN><STMTTRN><DTPOSTED>20260315<TRNAMT>+7<NAME></NAME></STMTTRN></BANKTRANLIST></CCSTMTRS></OFX>", eur],
  ["camt.053", `<Document><BkToCstmrStmt><Stmt>${[["1234.5", "DBIT", "BOOK", 14], ["7", "CRDT", "BOOK", 15], ["9", "DBIT", "PDNG", 16]].map(([amount, side, state, day]) => `<Ntry><Amt Ccy="EUR">${amount}</Amt><CdtDbtInd>${side}</CdtDbtInd><Sts><Cd>${state}</Cd></Sts><BookgDt><Dt>2026-03-${day}</Dt></BookgDt></Ntry>`).join("")}</Stmt></BkToCstmrStmt></Document>`, eur],
])("reads %s, also in other encodings", async (_, text, lines) => {
  for (const bytes of [text, iconv.encode(text.replaceAll("\n", "\r\n"), "windows-1252"), iconv.encode(text, "utf-16")])
    expect(brief(await read(bytes))).toEqual(lines);
}); // prettier-ignore

test("a shop that is named like a balance is a line, and a balance that is left out is named", async () => {
  const rows = ["NEW BALANCE #123", "Saldo Bar", "PENDING COFFEE CO", "Saldo al 31/03/2026", "PENDING - SHOP"];
  const { lines, notes } = await read(["Date,Text,Debit", ...rows.map((text) => `2026-03-14,${text},5.00`)].join("\n"));
  expect(lines.map(({ description }) => description)).toEqual(rows.slice(0, 3));
  expect(notes[0]).toContain("Saldo al 31/03/2026 (row 5)");
});

test("reads a workbook's own dates and numbers", async () => {
  const book = new ExcelJS.Workbook();
  book.addWorksheet("Summary").addRow(["Sample"]);
  book.addWorksheet("Lines").addRows([
    ["Date", "Merchant", "Money out", "Money in"],
    [new Date("2026-03-14"), "Shop", 1234.5],
    [new Date("2026-03-15"), "Shop", null, 7],
  ]);
  expect(brief(await read(await book.xlsx.writeBuffer()))).toEqual(usd);
});

test("asks what the file cannot settle, and takes an earlier answer only there", async () => {
  const file = "Date,Description,Amount\n01/02/2026,Shop,5.00";
  expect(await asked(file)).toEqual(["date_order", "purchases"]);
  const answered = await read(file, { given: { date_order: "mdy", purchases: "positive" } });
  expect(brief(answered)).toEqual(["2026-01-02 500 USD"]);
  const remembered = { [answered.layout]: { date_order: "mdy", purchases: "positive" } };
  expect(brief(await read(file, { remembered }))).toEqual(["2026-01-02 500 USD"]);
  expect(brief(await read(file.replace("01/", "21/"), { remembered }))).toEqual(["2026-02-21 500 USD"]);
  expect(await asked("Date,Text,Amount\n2026-03-14,A,-5.00\n2026-03-14,B,9.00\n2026-03-14,C,-4.00")).toEqual([
    "purchases",
  ]);
  expect(await asked("2026-03-14,Shop,-5.00,-6.20\n2026-03-15,Shop,-1.00,-1.30")).toEqual(["amount_column"]);
  expect(await asked("Date,Text,Debit\n2026-03-14,Shop,$5", { homeCurrency: "EUR" })).toEqual(["currency"]);
});

test.each([
  ["2026-03-15,Shop,abc", /row 3, Amount/],
  ["2026-03-15,Shop,", /no amount/],
  ["2026-02-30,Shop,-1.00", /no such day/],
  ["2026-03-15,Shop,-1,234.50", /too many cells/],
  [",Shop,-1.00", /row 3, Date/],
])("refuses all for the row %s", async (row, why) => {
  await expect(read(`Date,Description,Amount\n2026-03-14,Shop,-5.00\n${row}\n2026-03-16,Shop,-2.00`)).rejects.toThrow(
    why,
  );
});

test("refuses a file that is cut short, or whose dates a spreadsheet has half converted", async () => {
  await expect(read("<OFX><STMTRS><STMTTRN><DTPOSTED>20260315<TRNAMT>-1")).rejects.toThrow(/cut short/);
  await expect(read("Date,Text,Debit\n2026-05-03,Shop,1.00\n15/03/2026,Shop,1.00")).rejects.toThrow(/swapped/);
});

test("keeps no full card number, in a line or in a question", async () => {
  const file =
    "Date,Card number,Description,Amount,Reference\n01/02/2026,4111111111111111,Shop 4111 1111 1111 1111,5.00,4111111111111111";
  const open = await read(file);
  const done = await read(file, { given: { date_order: "dmy", purchases: "positive" } });
  expect(done.lines[0]).toMatchObject({ card: "1111", description: "Shop ••••1111" });
  expect(JSON.stringify([open, done])).not.toContain("4111");
});

test("any amounts come back exactly, however they are written", async () => {
  const amounts = fc.array(fc.integer({ min: -99_999_999, max: 99_999_999 }).filter(Boolean), {
    minLength: 1,
    maxLength: 8,
  });
  await fc.assert(
    fc.asyncProperty(amounts, fc.constantFrom("en", "de", "fr", "de-CH", "sv"), async (all, locale) => {
      const written = (amount) => Number(toDecimal(amount, "USD")).toLocaleString(locale, { minimumFractionDigits: 2 });
      const file = ["Date;Text;Amount", ...all.map((amount) => `2026-03-14;Shop;${written(-amount)}`)].join("\n");
      expect((await read(file, { given: { purchases: "negative" } })).lines.map(({ amount }) => amount)).toEqual(all);
    }),
  );
});
