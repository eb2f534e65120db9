import { z } from "zod";
import { companyChangeSchema } from "@/domain/company/company";
import { monthFilterSchema } from "@/domain/expenses/filters";
import { auditQuerySchema } from "@/domain/history/history";
import { month } from "@/domain/text/fields";
import { automaticShare } from "@/services/approvals/automatic-share";
import { auditLog } from "@/services/history/audit";
import { jobOverview, retryJobs } from "@/services/jobs/overview";
import { categoryTotals, monthlyReport } from "@/services/reports/monthly";
import { monthOverview, spendingTrend } from "@/services/reports/overview";
import { changeSettings, getSettings } from "@/services/settings/change";
import { firstSteps } from "@/services/settings/first-steps";
import { account } from "./account";
import { balances } from "./balances";
import { cards } from "./cards";
import { expenses } from "./expenses";
import { mail } from "./mail";
import { payRuns, rates } from "./pay-runs";
import { keys, people } from "./people";
import { procedureWith, router, signedIn } from "./procedures";

const managesJobs = procedureWith("manage:jobs");
const managesCompany = procedureWith("manage:company");

export const appRouter = router({
  account,
  receipts: expenses,
  people,
  keys,
  mail,
  payRuns,
  balances,
  cards,
  rates,
  audit: {
    list: procedureWith("see:audit_log")
      .input(auditQuerySchema)
      .query(({ ctx, input }) => auditLog(ctx.actor, input)),
  },
  reports: {
    monthly: signedIn.input(monthFilterSchema).query(({ ctx, input }) => monthlyReport(ctx.actor, input)),
    overview: signedIn.input(monthFilterSchema).query(({ ctx, input }) => monthOverview(ctx.actor, input)),
    trend: signedIn.input(monthFilterSchema).query(({ ctx, input }) => spendingTrend(ctx.actor, input)),
    automatic: procedureWith("decide:expenses")
      .input(z.object({ month }))
      .query(({ ctx, input }) => automaticShare(ctx.actor, input.month)),
    byCategory: signedIn.input(monthFilterSchema).query(({ ctx, input }) => categoryTotals(ctx.actor, input)),
  },
  jobs: {
    overview: managesJobs.query(({ ctx }) => jobOverview(ctx.actor)),
    retry: managesJobs
      .input(z.object({ id: z.int32().optional() }))
      .mutation(({ ctx, input }) => retryJobs(ctx.actor, input.id)),
  },
  company: {
    firstSteps: managesCompany.query(({ ctx }) => firstSteps(ctx.actor)),
    settings: managesCompany.query(({ ctx }) => getSettings(ctx.actor)),
    change: managesCompany.input(companyChangeSchema).mutation(({ ctx, input }) => changeSettings(ctx.actor, input)),
  },
});

export type AppRouter = typeof appRouter;
