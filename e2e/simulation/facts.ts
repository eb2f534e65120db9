// All that is stored, loaded afresh and apart from the code that keeps derived data up to date.
import { sum } from "@/domain/money/arithmetic";
import { rateOn } from "@/domain/rates/convert";
import { detailsIn } from "@/domain/reading/reading";
import { claimOf } from "@/infra/db/claim-columns";
import { read } from "@/infra/db/client";
import { raw, rowsOf } from "@/infra/db/sql";
import { companyOf } from "@/services/company/company";

const table = (name, order = "1") => rowsOf(read(), raw(`SELECT * FROM "${name}" ORDER BY ${order}`));

const papers = new Map();

/** One object stands for each paper, so that the rulebook's parsing of it is cached across steps. */
function parsedReading(reading) {
  if (!reading) return null;
  const key = reading.text + reading.problem;
  if (!papers.has(key))
    papers.set(key, { ...reading, details: detailsIn(reading.details), problem: JSON.parse(reading.problem) });
  return papers.get(key);
}

export async function loadFacts() {
  const [rows, files, readings, splits, flags, texts, approvals, lines, matches, people, rates, history] =
    await Promise.all([
      table("Receipt", '"seq"'),
      table("ExpenseFile", '"position"'),
      table("Reading"),
      table("ExpenseLine", '"position"'),
      table("Flag"),
      table("ReceiptText"),
      table("Approval"),
      table("CardLine", '"date", "id"'),
      table("CardMatch", '"position"'),
      table("Person"),
      table("DayRates", '"date", "base"'),
      table("HistoryEntry", '"seq"'),
    ]);
  const expenses = rows.map((row) => {
    const own = (all) => all.filter(({ receiptSeq }) => receiptSeq === row.seq);
    const split = own(splits).map(({ amount, category, project, tax, personal }) => ({
      ...{ amount, category, project, tax },
      personal: Boolean(personal),
    }));
    const claim = claimOf({ ...row, isRefund: Boolean(row.isRefund), lines: split });
    return {
      ...row,
      ...claim,
      claim,
      amount: row.amount,
      papers: own(files).flatMap((file) => readings.find(({ fileSeq }) => fileSeq === file.seq) ?? []),
      createdAt: new Date(row.createdAt),
      files: own(files).map((file) => ({
        ...file,
        reading: parsedReading(readings.find(({ fileSeq }) => fileSeq === file.seq)),
      })),
      flags: own(flags).map((flag) => ({ ...flag, objection: JSON.parse(flag.detail) })),
      searchText: texts.find(({ seq }) => seq === row.seq)?.folded,
      approval: own(approvals)[0],
      billed: sum(own(matches).map(({ lineId }) => lines.find(({ id }) => id === lineId).amount)),
      lineIds: own(matches).map(({ lineId }) => lineId),
    };
  });
  const company = await companyOf(read());
  const days = rates.map((day) => ({ ...day, quotes: JSON.parse(day.quotes) }));
  const rateFor = (currency, date) =>
    currency === company.home_currency
      ? { times: 1n, over: 1n, date }
      : (date && rateOn(date, currency, company.home_currency, days)) || null;
  return {
    ...{ company, expenses, people, rateFor },
    lines: lines.map((line) => {
      const own = matches.filter(({ lineId }) => lineId === line.id);
      return {
        ...line,
        isLoose: own[0]?.isLoose,
        expenses: own.map(({ receiptSeq }) => expenses.find(({ seq }) => seq === receiptSeq)),
      };
    }),
    history: history.map((entry) => ({ ...entry, changes: JSON.parse(entry.changes) })),
  };
}
