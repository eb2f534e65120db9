import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { CalendarX, Download } from "lucide-react";
import { useQueryStates } from "nuqs";
import { Failure } from "@/components/failure";
import { FilterSelects } from "@/components/filter-controls";
import { useTRPC } from "@/client/trpc";
import { FILTER_PARAMS, NO_FILTER, filterInput, isNarrowed, type UrlFilter } from "@/client/url-filter";
import { formatMonth } from "@/domain/dates/calendar";
import { MONTH_FORMATS } from "@/domain/reports/report";
import { STATUSES, STATUS_WORDS, type Status } from "@/domain/approvals/status";
import type { Overview } from "@/domain/reports/overview";
import { capitalized } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Options, SelectField } from "@/ui/field";
import { Money } from "@/ui/money";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";
import { AutomaticShare } from "./automatic-share";
import { MissingRates } from "./missing-rates";
import { PeopleTable } from "./people-table";
import { SpendingBars } from "./spending-bars";
import { TrendChart } from "./trend-chart";

function Summary({ overview: { total, currency, company_paid_cents: onCard } }: { overview: Overview }) {
  const figures = {
    "Approved and owed": total.owed?.amount_cents ?? 0,
    "In review": total.pending_review?.amount_cents ?? 0,
    ...(total.paid && { Paid: total.paid.amount_cents }),
    ...(onCard !== 0 && { "On company cards": onCard }),
  };
  return (
    <dl className="grid grid-cols-2 gap-3 lg:auto-cols-fr lg:grid-flow-col lg:grid-cols-none">
      {Object.entries(figures).map(([name, amount]) => (
        <div key={name} className="card space-y-0.5 overflow-hidden p-3 sm:p-4">
          <dt className="text-xs font-medium text-muted">{name}</dt>
          <dd>
            <Money amount={amount} currency={currency} className="text-lg font-semibold tracking-tight sm:text-2xl" />
          </dd>
        </div>
      ))}
    </dl>
  );
}

function downloadUrl(input: Record<string, string | string[] | boolean | undefined>, format: string): string {
  const given = Object.entries({ ...input, format }).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  return `/reports/monthly?${new URLSearchParams(given)}`;
}

export function MonthView({ month }: { month: string }) {
  const trpc = useTRPC();
  const [params, setParams] = useQueryStates(FILTER_PARAMS);
  const filter = { ...params, month };
  const change = (to: Partial<UrlFilter>) => void setParams(to);
  const input = { ...filterInput(filter), month };
  const options = { placeholderData: keepPreviousData, staleTime: 0 };
  const report = useQuery(trpc.reports.overview.queryOptions(input, options));
  // The trend is slow for a large company, so keep it out of the batch, where it would delay the table.
  const trend = useQuery(trpc.reports.trend.queryOptions(input, { ...options, trpc: { context: { isAlone: true } } }));
  const overview = report.data;
  const isEmpty = overview?.people.length === 0;
  const isFiltered = isNarrowed({ ...filter, month: "" }) || filter.status !== "all";
  const clear = <Button onClick={() => change({ ...NO_FILTER, month, status: "all" })}>Clear filters</Button>;

  const download = (
    <div role="group" aria-label="Download" className="flex items-center gap-3">
      <Download className="size-4 text-muted" />
      {MONTH_FORMATS.map((format) => (
        <a
          key={format}
          href={downloadUrl(input, format)}
          download
          aria-label={`Download ${format.toUpperCase()}`}
          className="link py-1.5"
        >
          {format.toUpperCase()}
        </a>
      ))}
    </div>
  );

  return (
    <>
      <div className="grid grid-cols-2 items-end gap-3 lg:auto-cols-fr lg:grid-flow-col lg:grid-cols-none">
        <FilterSelects
          filter={filter}
          onChange={change}
          moreCategories={overview?.categories.map(({ name }) => name)}
        />
        <SelectField
          label="Status"
          value={filter.status}
          onChange={(event) => change({ status: event.target.value as Status })}
        >
          <option value="all">Any</option>
          <Options values={STATUSES} wording={(status) => STATUS_WORDS[status as Status]} />
        </SelectField>
        {isFiltered && !isEmpty && clear}
      </div>
      <Failure error={report.error ?? trend.error} onRetry={() => Promise.all([report.refetch(), trend.refetch()])} />
      {report.isPending && <Loading />}
      {isEmpty && (
        <div className="card">
          <Empty
            icon={CalendarX}
            title={`No ${isFiltered ? "matching " : ""}expenses in ${formatMonth(month)}`}
            action={isFiltered && clear}
          >
            An expense counts in the month of its date, whenever it was uploaded. Try another month.
          </Empty>
        </div>
      )}
      {overview && !isEmpty && (
        <div
          aria-busy={report.isPlaceholderData}
          className={clsx("space-y-4", report.isPlaceholderData && "opacity-60 delay-150")}
        >
          <MissingRates missing={overview.missing_rates} />
          {filter.status === "all" && <Summary overview={overview} />}
          <AutomaticShare month={month} />
          <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_18rem]">
            <Section title="Who is owed what" actions={download} className="overflow-hidden">
              <PeopleTable overview={overview} filter={filter} />
            </Section>
            <div className="space-y-4">
              <Section title="By category">
                <SpendingBars
                  label="By category"
                  totals={overview.categories}
                  currency={overview.currency}
                  wording={capitalized}
                  onPick={(category) => change({ category })}
                />
                {filter.status === "all" && (
                  <p className="border-t px-4 py-2.5 text-xs text-muted">
                    Drafts, rejected expenses and personal lines are left out.
                  </p>
                )}
              </Section>
              {overview.projects.some(({ name }) => name) && (
                <Section title="By project">
                  <SpendingBars
                    label="By project"
                    totals={overview.projects}
                    currency={overview.currency}
                    wording={(name) => name || "No project"}
                    onPick={(project) => change({ project })}
                  />
                </Section>
              )}
            </div>
          </div>
        </div>
      )}
      {trend.data?.months.some(({ amount_cents }) => amount_cents !== 0) && (
        <Section title={`Twelve months of spending, in ${trend.data.currency}`}>
          <TrendChart trend={trend.data} onPick={(picked) => change({ month: picked })} />
        </Section>
      )}
    </>
  );
}
