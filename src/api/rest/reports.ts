import { oneOf } from "@/domain/text/fields";
import { monthFilterSchema } from "@/domain/expenses/filters";
import { overviewSchema } from "@/domain/reports/overview";
import { MONTH_FORMATS, reportSchema } from "@/domain/reports/report";
import { exportMonth, MONTH_TYPES } from "@/services/reports/export-month";
import { monthlyReport } from "@/services/reports/monthly";
import { monthOverview } from "@/services/reports/overview";
import { json } from "../answers";
import { downloadAnswer } from "./download";
import { route } from "./route";

export const getMonthlyReport = route(
  {
    method: "GET",
    path: "/reports/monthly",
    tag: "Reports",
    summary: "A month's totals by employee, currency and status, or a file that lists each expense",
    permission: "use:own",
    query: monthFilterSchema.extend({ format: oneOf(["json", ...MONTH_FORMATS]).default("json") }),
    answer: { status: 200, json: reportSchema, files: Object.values(MONTH_TYPES) },
  },
  async ({ actor, query: { format, ...filter } }) =>
    format === "json"
      ? json(await monthlyReport(actor, filter))
      : downloadAnswer(await exportMonth(actor, filter, format)),
);

export const getOverview = route(
  {
    method: "GET",
    path: "/reports/overview",
    tag: "Reports",
    summary: "A month in the home currency: what each person is owed, and spending by category and project",
    permission: "use:own",
    query: monthFilterSchema,
    answer: { status: 200, json: overviewSchema },
  },
  async ({ actor, query }) => json(await monthOverview(actor, query)),
);
