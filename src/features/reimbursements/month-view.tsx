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
import { Button } from "@/ui/button";
import { Options, SelectField } from "@/ui/field";
import { Money } from "@/ui/money";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";
import { CategoryChart } from "./category-chart";
import { PeopleTable } from "./people-table";
import { byCurrency, staged, type StagedRow } from "./totals";

function Summary({ rows }: { rows: StagedRow[] }) {
  return (
    <ul aria-label="Owed, by currency" className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      {byCurrency(rows).map(({ currency, byStatus }) => (
        <li key={currency} className="card space-y-0.5 overflow-hidden p-3 sm:p-4">
          <p className="text-xs font-medium text-muted">Approved and owed</p>
          <Money
            amount={byStatus.approved ?? 0}
            currency={currency}
            className="text-lg font-semibold tracking-tight sm:text-2xl"
          />
          <p className="text-xs text-muted">
            {byStatus.pending_review ? (
              <>
                <Money amount={byStatus.pending_review} currency={currency} /> in review
              </>
            ) : byStatus.paid ? (
              <>
                <Money amount={byStatus.paid} currency={currency} /> paid
              </>
            ) : (
              "Nothing in review"
            )}
          </p>
        </li>
      ))}
    </ul>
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
  const report = useQuery(trpc.reports.monthly.queryOptions({ ...input, paid: false }, options));
  const paid = useQuery(trpc.reports.monthly.queryOptions({ ...input, paid: true }, options));
  const categories = useQuery(
    trpc.reports.byCategory.queryOptions({ ...input, status: input.status ?? ["pending_review", "approved"] }, options),
  );
  const rows = report.data && paid.data && staged(report.data.rows, paid.data.rows);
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
      <div className="grid grid-cols-2 items-end gap-3 lg:grid-cols-5">
        <FilterSelects
          filter={filter}
          onChange={change}
          moreCategories={categories.data?.map(({ category }) => category)}
        />
        <SelectField
          label="Status"
          value={filter.status}
          onChange={(event) => change({ status: event.target.value as Status })}
        >
          <option value="all">Any</option>
          <Options values={STATUSES} wording={(status) => STATUS_WORDS[status as Status]} />
        </SelectField>
        {isFiltered && Boolean(rows?.length) && clear}
      </div>
      <Failure
        error={report.error ?? paid.error ?? categories.error}
        onRetry={() => Promise.all([report.refetch(), paid.refetch(), categories.refetch()])}
      />
      {report.isPending && <Loading />}
      {rows?.length === 0 && (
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
      {rows && rows.length > 0 && (
        <div
          aria-busy={report.isPlaceholderData}
          className={clsx("space-y-4", report.isPlaceholderData && "opacity-60 delay-150")}
        >
          {filter.status === "all" && <Summary rows={rows} />}
          <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_18rem]">
            <Section title="Who is owed what" actions={download} className="overflow-hidden">
              <PeopleTable rows={rows} filter={filter} />
            </Section>
            <Section title="By category">
              <CategoryChart
                totals={categories.data ?? []}
                currencies={byCurrency(rows).map(({ currency }) => currency)}
                onPick={(category) => change({ category })}
              />
              {filter.status === "all" && (
                <p className="border-t px-4 py-2.5 text-xs text-muted">Drafts and rejected expenses are left out.</p>
              )}
            </Section>
          </div>
        </div>
      )}
    </>
  );
}
