import ExcelJS from "exceljs";
import fc from "fast-check";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { isRefusal } from "@/domain/errors/errors";
import { peopleIn, ratesIn } from "./read-table";

const people = (content) => peopleIn({ bytes: Buffer.from(content) });
const rates = (content) => ratesIn({ bytes: Buffer.from(content), today: "2026-12-21" });

test.each([
  ["utf-8", "Zoë 東京"], ["utf-16le", "Zoë 東京"], ["utf-16be", "Zoë"], ["utf-32le", "Zoë"],
  ["windows-1252", "José Muñoz"], ["windows-1252", "Søren Ærø"], ["windows-1252", "Hélène O’Brien"], ["windows-1252", "João Gonçalves"], ["windows-1252", "Jörg Weiß"],
  ["windows-1250", "Łukasz Kamiński"], ["windows-1250", "Jiří Dvořák"], ["windows-1250", "Ana Kovačić"], ["windows-1254", "Ayşe Yılmaz"],
  ["macintosh", "Jürgen Müller"], ["macintosh", "René Lefèvre"], ["cp850", "Jürgen Schäfer"],
  ["windows-1251", "Ольга Иванова"], ["windows-1253", "Νίκος Παππάς"], ["shift_jis", "山田 太郎"], ["gbk", "王小明"], ["euc-kr", "김민준"], ["big5", "陳大文"],
])("a file in %s keeps the name %s", async (encoding, name) => {
  expect((await people(iconv.encode(`employee_id,name,email\r\n1,${name},a@example.com\r\n`, encoding))).people[0].name).toBe(name);
}); // prettier-ignore

test("a title, empty rows, loose headers and a dropped zero change nothing", async () => {
  const clean = {
    employee_id: "007",
    name: "Sample, A",
    email: "a@example.com",
    role: "finance",
    bank: { routing_number: "012345672", account_number: "5550001" },
  };
  const loose =
    '\ufeffsep=;\nStaff, 2026\n\n Employee ID ;NAME;E-Mail;Role;Routing Number;Account No.;\n;;;\n="007";Sample, A; A@example.com ;Finance;12345672;5550001;\n';
  expect(await people(loose)).toMatchObject({ people: [{ ...clean, row: 6 }], errors: [] });

  const workbook = new ExcelJS.Workbook();
  workbook.addWorksheet("Notes").addRow(["Sample data"]);
  const header = ["employee_id", "name", "email", "role", "routing_number", "account_number"];
  const link = { text: "a@example.com", hyperlink: "mailto:a@example.com" };
  workbook
    .addWorksheet("People")
    .addRows([
      [],
      header,
      ["007", "Sample, A", link, "finance", 12345672, 5550001],
      [8, "B", "b@example.com", "", 12345672, 12345678901234568],
    ]);
  expect(await people(await workbook.xlsx.writeBuffer())).toMatchObject({
    people: [{ ...clean, row: 3 }],
    errors: [{ row: 4, column: "account_number" }],
  });
});

test.each(["", "#", "Account"])("a column headed '%s' is taken for no other", async (title) => {
  const table = await people(`employee_id,name,${title},email,,\n1,A,finance,a@example.com,,`);
  expect([table.errors, table.people[0].role, table.people[0].bank]).toEqual([[], undefined, {}]);
});

test.each([
  ["date,unit,base,quote,rate\n2026-02-27,100,JPY,CZK,13.2", "more than one unit"],
  ["date,base,quote,rate (per 100)\n2026-02-27,JPY,CZK,13.2", "more than one unit"],
  ["Date,USD,JPY (100)\n2026-02-27,1.1,1.6", "more than one unit"],
  ["date,base,quote,rate\n2026-02-27,EUR,USD,1.10\n2026-02-27,USD,EUR,0.5", "do not agree"],
])("rates that cannot be taken as they stand are refused, form %#", async (content, why) => {
  await expect(rates(content)).rejects.toThrow(why);
});

test("each bad cell is named by row and column", async () => {
  const { errors } = await people(
    "employee_id,name,email,iban\n1,A,a@example.com,DE00\n2,Sample, B,b@example.com,x\n1,,A@example.com",
  );
  expect(errors.map(({ row, column }) => `${row} ${column}`).sort()).toEqual([
    "2 iban",
    "3 column 5",
    "4 email",
    "4 employee_id",
    "4 name",
  ]);
  for (const account of ["NaN", "about 5550001", "5.55E+11"]) {
    const table = await people(`employee_id,name,email,account_number\n1,A,a@example.com,${account}`);
    expect(table.errors).toMatchObject([{ column: "account_number" }]);
  }
  await expect(people("employee_id,name\n1,A")).rejects.toThrow("no column email");
  await expect(people('employee_id,name,email\n1,"A,a@example.com')).rejects.toThrow("never closed");
});

const ONE_DAY = [{ date: "2026-04-13", base: "EUR", quotes: { USD: "1.1684", JPY: "113.865" } }];

test.each([
  "Date, USD, JPY, \n13 April 2026, 1.1684, 113.865, \n",
  "Date,USD,CYP,JPY,RUB,\n2026-04-13,1.1684,0.5,113.865,N/A,\n",
  zipSync({ "rates.csv": Buffer.from("Date,USD,JPY\n2026-04-13,1.1684,113.865") }),
  "Rates\nDate;Base;Quote;Rate\n13.04.2026;eur;usd;1,1684\n13.04.2026;EUR;JPY;113,865",
  'date,base,quote,rate\n4/13/26,EUR,USD,"1,1684"\n46125,EUR,JPY,"113,865"',
])("rates, form %#", async (content) => {
  expect(await rates(content)).toEqual(ONE_DAY);
});

test("a column settles its dates' order, and what stays ambiguous is refused", async () => {
  const table = (...rows) =>
    rates(["date\tbase\tquote\trate", ...rows.map(([date, rate]) => `${date}\tUSD\tIQD\t${rate}`)].join("\n"));
  expect((await table(["03/04/2026", "1"], ["13/04/2026", "2"])).map(({ date }) => date)).toEqual([
    "2026-04-03",
    "2026-04-13",
  ]);
  await expect(table(["03/04/2026", "1"])).rejects.toThrow("row 2, date");
  await expect(table(["2026-04-03", "1,310"])).rejects.toThrow("could mean");
  await expect(table(["2026-04-03", "1"], ["2026-04-03", "2"])).rejects.toThrow("Row 2 has another rate");
});

test("any bytes are read or refused with a reason", async () => {
  const start = fc.constantFrom(
    "",
    "PK\x03\x04",
    "<",
    "employee_id,name,email\n",
    "date;base;quote;rate\n",
    "Date,USD\n",
  );
  const rest = fc.oneof(fc.uint8Array({ maxLength: 80 }), fc.stringMatching(/^[\d,;."\n/A-Z@ -]{0,80}$/));
  const isSound = (reading) => reading.then(() => true, isRefusal);
  await fc.assert(
    fc.asyncProperty(start, rest, async (...parts) => {
      const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
      return (await isSound(people(bytes))) && (await isSound(rates(bytes)));
    }),
    { numRuns: 500 },
  );
});

test.each([
  [42, "00000", "00042"],
  [123456, "00000", "123456"],
  [42, '"E&"0000', "E&0042"],
  [4207, "000\\-00", "042-07"],
  [42, "0.00", "42"],
])("the number %s in the format %s is imported as %s", async (number, numFmt, shown) => {
  const workbook = new ExcelJS.Workbook();
  const sheet = workbook.addWorksheet();
  sheet.addRow(["employee_id", "name", "email"]);
  sheet.addRow([number, "Sample", "a@example.com"]).getCell(1).numFmt = numFmt;
  expect((await people(await workbook.xlsx.writeBuffer())).people[0].employee_id).toBe(shown);
});
