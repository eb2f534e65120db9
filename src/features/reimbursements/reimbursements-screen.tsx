"use client";

import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import { useViewer } from "@/client/viewer";
import { MonthPicker } from "@/components/month-picker";
import { isMonth } from "@/domain/dates/calendar";
import { can } from "@/domain/people/permissions";
import { Page } from "@/ui/page";
import { Segments } from "@/ui/segments";
import { BalancesView } from "./balances-view";
import { MonthView } from "./month-view";
import { NewRun } from "./new-run";
import { RatesView } from "./rates-view";
import { RunList } from "./run-list";
import { RunView } from "./run-view";

const VIEWS = { month: "Month", runs: "Pay runs", balances: "Balances", rates: "Rates" };
const NAMES = Object.keys(VIEWS) as (keyof typeof VIEWS)[];
const PARAMS = {
  view: parseAsStringLiteral(NAMES).withDefault("month"),
  month: parseAsString.withDefault(""),
  run: parseAsString,
};

export function ReimbursementsScreen({ thisMonth }: { thisMonth: string }) {
  const pays = can(useViewer(), "manage:pay_runs");
  const [params, setParams] = useQueryStates(PARAMS, { history: "push" });
  const view = pays ? params.view : "month";
  const month = isMonth(params.month) ? params.month : thisMonth;
  const openRun = (run: string | null) => void setParams({ view: "runs", run });
  const picker = <MonthPicker month={month} onChange={(to) => void setParams({ month: to }, { history: "replace" })} />;
  return (
    <Page wide title="Reimbursements" actions={!pays && picker}>
      {pays && (
        <div className="flex flex-wrap justify-between gap-3 max-sm:flex-col">
          <Segments
            label="View"
            choices={NAMES.map((name) => [name, VIEWS[name]])}
            value={view}
            onChange={(to) => void setParams({ view: to, run: null })}
          />
          {(view === "month" || view === "runs") && !params.run && (
            <div className="flex gap-3 max-sm:flex-col">
              {picker}
              <NewRun month={month} onMade={openRun} />
            </div>
          )}
        </div>
      )}
      {view === "month" && <MonthView month={month} />}
      {view === "runs" &&
        (params.run ? <RunView id={params.run} onBack={() => openRun(null)} /> : <RunList onOpen={openRun} />)}
      {view === "balances" && <BalancesView />}
      {view === "rates" && <RatesView />}
    </Page>
  );
}
