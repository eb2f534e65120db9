import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isCurrency } from "../money/currencies";
import { interpret } from "./interpret";
import { isSamePaper, paperKeys } from "./same-paper";

const TODAY = "2026-12-21";

/** Sample text as a page: "/" with spaces parts rows, and two spaces part columns. */
const pageOf = (printed) =>
  printed.split(" / ").flatMap((row, line) =>
    row.split("  ").map((text, column) => ({
      text,
      left: column * 300,
      right: column * 300 + 200,
      middle: line * 20,
      height: 14,
      confidence: 0.95,
      region: { page: 1, x: column / 4, y: line / 50, width: 0.2, height: 0.02 },
    })),
  );
const read = (printed, today = TODAY) => interpret([pageOf(printed)], today);

test.each([
  ["Alder Diner / 9 Elm St / Salem, OR 97301 / 03/04/2026 1:05 PM / Subtotal  $20.00 / Tax  $1.60 / Total  $21.60 / Tip  $4.00 / Total  $25.60", "Alder Diner", "2026-03-04", "25.60", "USD"],
  ["Maple Nook / Toronto ON M5V 2T6 / 2026-03-04 / Subtotal  10.00 / HST 13%  1.30 / Total  $11.30 / Suggested tip 20%  $2.26", "Maple Nook", "2026-03-04", "11.30", "CAD"],
  ["Wattle Deli Pty Ltd / ABN 12 345 678 901 / 03/04/26 09:10 / TOTAL  $14.50 / Total includes GST  $1.32", "Wattle Deli Pty Ltd", "2026-04-03", "14.50", "AUD"],
  ["Thistle Stores / Edinburgh EH1 1AA / Tea  2.10 / Bun  1.40 / BALANCE DUE  £3.50 / CASH  £10.00 / CHANGE  £6.50 / 03/04/26 08:15 / Return by 03/05/26", "Thistle Stores", "2026-04-03", "3.50", "GBP"],
  ["Bäckerei Lindqvist / Hauptstraße 4 / 10115 Berlin / SUMME EUR  7,40 / Gegeben BAR  20,00 / Rückgeld  -12,60 / MwSt  Netto  Brutto / 7%  0,48  6,92  7,40 / 03.04.26 07:31", "Bäckerei Lindqvist", "2026-04-03", "7.40", "EUR"],
  ["Nordlicht GmbH / Rechnungsdatum: 3. März 2026 / Fällig am 17.03.2026 / Summe netto  1.200,00 € / zzgl. 19% USt.  228,00 € / Gesamtbetrag  1.428,00 €", "Nordlicht GmbH", "2026-03-03", "1428.00", "EUR"],
  ["Chez Odile / 4 rue Verte 75011 Paris / Le 1er août 2026 / Total HT  1 000,00 / TVA 20%  200,00 / Total TTC  1 200,00 €", "Chez Odile", "2026-08-01", "1200.00", "EUR"],
  ["Bar Olmo / Calle Luna 3 Madrid / Fecha: 5 de mayo de 2026 / Base imponible  10,00 / IVA 10%  1,00 / TOTAL  11,00 / Efectivo  20,00 / Cambio  9,00", "Bar Olmo", "2026-05-05", "11.00", "EUR"],
  ["Osteria Pini / P.IVA 01234567890 / TOTALE COMPLESSIVO  33,00 / di cui IVA  3,00 / Pagamento contante  50,00 / Resto  17,00 / 05-06-2026 21:14", "Osteria Pini", "2026-06-05", "33.00", "EUR"],
  ["De Molen / Amsterdam / 05/06/2026 / Subtotaal  12,00 / Korting  -2,00 / Totaal  10,00 / BTW 9%  0,83", "De Molen", "2026-06-05", "10.00", "EUR"],
  ["Kafé Björk / Org.nr 556000-0000 / Kvitto 26-06-05 12:00 / Att betala  145,00 kr / Varav moms  15,54", "Kafé Björk", "2026-06-05", "145.00", "SEK"],
  ["Fjord Kiosk AS / Org.nr 999 999 999 MVA / Oslo 05.06.2026 / Totalt  kr 89,-", "Fjord Kiosk AS", "2026-06-05", "89.00", "NOK"],
  ["Pod Lipą / PARAGON FISKALNY / 2026-06-05 / SUMA PTU  4,00 / SUMA PLN  54,00", "Pod Lipą", "2026-06-05", "54.00", "PLN"],
  ["Alpenblick AG / CHE-123.456.789 MWST / 05.06.2026 / Total CHF  1'234.50 / Total EUR  1'301.00 / Karte  1'234.50", "Alpenblick AG", "2026-06-05", "1234.50", "CHF"],
  ["Kedai Sample Sdn Bhd / 05/06/2026 / Total  10.02 / Rounding  -0.02 / RM  10.00 / Cash  50.00 / Change  40.00", "Kedai Sample Sdn Bhd", "2026-06-05", "10.00", "MYR"],
  ["Sakura Mart / Tokyo / 2026年6月5日 / 小計  ¥1,400 / 合計  ¥1,540 / お預り  ¥2,000 / お釣り  ¥460", "Sakura Mart", "2026-06-05", "1540", "JPY"],
  ["Gulf Books / 25/06/2026 / Total  KWD 12.750", "Gulf Books", "2026-06-25", "12.750", "KWD"],
  ["Invoice / Cloudberry Inc. / Bill to / Buyer Ltd / Date due July 5, 2026 / Date of issue June 5, 2026 / Description  Amount due / Hosting  US$1,049.00", "Cloudberry Inc.", "2026-06-05", "1049.00", "USD"],
])("%s", (printed, merchant, expenseDate, amount, currency) => {
  expect(read(printed)).toMatchObject({ merchant, expenseDate, amount, currency });
}); // prettier-ignore

test("what cannot be told stays empty", () => {
  expect(read("Corner Shop / 03/04/2026 / Pens  3.00 / Ink  4.50")).toMatchObject({ expenseDate: null, amount: null });
  expect(read("Corner Shop / Total  4.50").currency).toBeNull();
});

test("a bare dollar sign is a guess, which the employee is asked to check", () => {
  expect(read("Corner Shop / Total  $4.50")).toMatchObject({ currency: "USD", details: { unsure: ["currency"] } });
});

test.each([
  ["cashback", "Tea  4.50 / Subtotal  14.50 / Total  14.50 / Debit card  54.50 / Cash back  40.00", "14.50"],
  ["a tip and a total that are written by hand", "Amount  40.00 / Tip  6.00 / Total  46.00", "46.00"],
  ["a tip with no new total", "Subtotal  37.00 / Tax  3.00 / Total  40.00 / Tip  6.00", "46.00"],
  ["savings", "Wrap  6.00 / Beans  5.35 / Subtotal  11.35 / Member price  2.20 / Total  9.15", "9.15"],
  [
    "small print",
    "Total  52.40 / Our liability for the loss of any goods is limited to a total of $4,700.00 in all.",
    "52.40",
  ],
  ["an account's balance", "Net  300.00 / VAT  60.00 / Gross  360.00 / Total account balance  1,284.00", "360.00"],
  ["its own tax", "Ticket  87,90  5,75 / Seat  5,50  0,36 / Summe  93,40  6,11", "93.40"],
  [
    "no word for it",
    "Room  189.00 / Tax  11.34 / Room  189.00 / Tax  11.34 / VS *4242  400.68 / Balance  0.00",
    "400.68",
  ],
  ["a price for a gallon", "Gallons  13.240 / Price/gal  $3.939 / Total  52.15", "52.15"],
  ["Korean", "상호: 샘플카페 / 부가세  500 / 합 계  5,500 / 받은금액  10,000 / 거스름돈  4,500", "5500"],
  ["Arabic", "مطعم العينة / ضريبة  15.00 / الإجمالي  115.00 / المدفوع  200.00 / الباقي  85.00", "115.00"],
])("the total beside %s", (_, printed, amount) => {
  expect(read(`Corner Shop / ${printed}`).amount).toBe(amount);
});

test.each([
  ["REFUND / Lamp  40.00 / Tax  3.20 / Total  43.20", true],
  ["Lamp  -40.00 / Tax  -3.20 / Total  -43.20", true],
  ["Lamp  40.00 / Tax  3.20 / Total - 43.20 / No refund without a receipt", false],
])("%s is a refund: %s", (printed, isRefund) => {
  expect(read(`Corner Shop / ${printed}`)).toMatchObject({ amount: "43.20", details: { isRefund, tax: "3.20" } });
});

test.each([
  ["ALDER DINER / Table 4  Guests 2 / Total  20.00 / Tip", "Alder Diner", "meals"],
  ["McALLISTER'S INN / Room 12, 2 nights / Total  200.00", "McAllister's Inn", "lodging"],
  ["KJ FUEL LLC / Pump 3  Diesel  41.2 litres / Total  70.00", "KJ Fuel LLC", "fuel"],
  ["CITY OF ALDER CARS / Fare  18.00 / Total  18.00", "City of Alder Cars", "travel"],
  ["STARBVCKS / Total  5.00", "Starbucks", "meals"],
  ["~~ / Total  5.00 / Thank you for shopping at Alder Books", "Alder Books", null],
  ["Target Range Gifts / Total  5.00", "Target Range Gifts", null],
  ["eNook / Total  5.00", "eNook", null],
])("%s", (printed, merchant, category) => {
  expect(read(printed)).toMatchObject({ merchant, details: { category } });
});

test("a slash after a year starts a time, and not the rest of another date", () => {
  expect(read("Corner Shop / 25-Jan-26/20:20").expenseDate).toBe("2026-01-25");
  expect(read("Corner Shop / Served by Jan 27/02/2026").expenseDate).toBe("2026-02-27");
});

test("with no country, a date is the one that is not ahead", () => {
  expect(read("Corner Shop / 03/04/2026", "2026-03-10").expenseDate).toBe("2026-03-04");
});

test("the total is found beside any cash and change, and is certain", () => {
  const price = (cents) => (cents / 100).toFixed(2);
  fc.assert(
    fc.property(fc.integer({ min: 100, max: 900_000 }), fc.integer({ min: 1, max: 20_000 }), (net, change) => {
      const tax = Math.round(net / 10);
      const rows = { Subtotal: net, Tax: tax, Total: net + tax, Cash: net + tax + change, Change: change };
      const reading = read(
        Object.entries(rows)
          .map(([label, cents]) => `${label}  ${price(cents)}`)
          .join(" / "),
      );
      expect(reading).toMatchObject({ amount: price(net + tax), isTotalCertain: true });
    }),
  );
});

test("any text gives well-formed fields or none", () => {
  const piece = fc.oneof(
    fc.string({ unit: "grapheme" }),
    fc.stringMatching(/^[\d.,/ -]{1,14}$/),
    fc.constantFrom("Total", "¥", "KWD", " / ", "  ", "Change"),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const { amount, currency, expenseDate } = read(pieces.join(" "));
      expect(amount ?? "1").toMatch(/^\d+(\.\d{2,3})?$/);
      expect(expenseDate ?? TODAY).toMatch(/^20\d\d-\d\d-\d\d$/);
      expect(isCurrency(currency ?? "USD")).toBe(true);
    }),
  );
});

describe("the same paper", () => {
  const visit = ({ time = "12:41", number = "48213", foot = " / Thank you for your visit" } = {}) => ({
    ...read(
      `Alder Diner / Salem, OR 97301 / 03/04/2026 ${time} / Receipt ${number} / Soup of the day  8.50 / Total  8.50${foot}`,
    ),
    pictureHash: "0f".repeat(32),
  });

  test("is known with its foot cut off, under a shared key", () => {
    expect(isSamePaper(visit(), visit({ foot: "" }))).toBe(true);
    expect(paperKeys(visit())).toContain(paperKeys(visit({ foot: "" }))[0]);
  });

  test("is always itself, however its time is printed", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[\d: ]{0,12}$/), (time) => isSamePaper(visit({ time }), visit({ time }))),
      { numRuns: 500 },
    );
  });

  test("is not a second visit for the same lunch on the same day", () => {
    expect(isSamePaper(visit(), visit({ time: "18:02" }))).toBe(false);
    expect(isSamePaper(visit(), visit({ number: "48214" }))).toBe(false);
  });

  test("is judged by pixels where there is no text, unless the picture is blank", () => {
    const picture = (pictureHash) => ({ text: "", expenseDate: null, amount: null, pictureHash });
    expect(isSamePaper(picture("0f".repeat(32)), picture("0e" + "0f".repeat(31)))).toBe(true);
    expect(isSamePaper(picture("0f".repeat(32)), picture("3c".repeat(32)))).toBe(false);
    expect(isSamePaper(picture("0".repeat(64)), picture("0".repeat(64)))).toBe(false);
  });
});
