import type { MonthFilter } from "@/domain/expenses/filters";
import type { Actor } from "@/domain/people/actor";
import { withoutDuties } from "@/domain/people/permissions";
import type { MonthFormat } from "@/domain/reports/report";
import { read } from "@/infra/db/client";
import { companyOf } from "../company/company";
import { eachExpense } from "../expenses/list";
import { csvChunks } from "./csv";
import { CSV_TYPE, type Download } from "./download";
import { ADDED_CSV, RELEASED_CSV } from "./expense-columns";
import { monthlyReport } from "./monthly";
import { XLSX_TYPE } from "./xlsx";

export const MONTH_TYPES: Record<MonthFormat, string> = {
  csv: CSV_TYPE,
  xlsx: XLSX_TYPE,
  pdf: "application/pdf",
  zip: "application/zip",
};

/** The heavier writers are loaded on first use. */
async function chunksOf(actor: Actor, filter: MonthFilter, format: MonthFormat): Promise<Download["chunks"]> {
  const expenses = await eachExpense(withoutDuties(actor), filter);
  if (format === "csv") return csvChunks({ ...RELEASED_CSV, ...ADDED_CSV }, expenses);
  if (format === "xlsx") return (await import("./month-workbook")).monthWorkbook(expenses, filter);
  if (format === "zip") return (await import("./month-archive")).monthArchive(expenses);
  const report = await monthlyReport(actor, filter);
  return (await import("./month-pdf")).monthPdf((await companyOf(read())).company_name, report, expenses);
}

export const exportMonth = async (actor: Actor, filter: MonthFilter, format: MonthFormat): Promise<Download> => ({
  filename: `receipts-${filter.month}.${format}`,
  contentType: MONTH_TYPES[format],
  chunks: await chunksOf(actor, filter, format),
});
