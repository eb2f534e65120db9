import { clsx } from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { Fragment, useState } from "react";
import { ListEnd } from "@/components/list-end";
import { ExpenseSummary } from "@/components/expense-summary";
import { listInput, type UrlFilter } from "@/client/url-filter";
import { useExpenses } from "@/client/use-expenses";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";
import { STATUS_WORDS } from "@/domain/approvals/status";
import { STAGES, type Overview, type Stage, type Stages, type Sum } from "@/domain/reports/overview";
import { capitalized, counted } from "@/domain/text/text";
import { Badge, StatusBadge } from "@/ui/badge";
import { Money } from "@/ui/money";
import { useFirstRows } from "@/components/use-first-rows";

const STAGE_WORDS: Record<Stage, string> = { ...STATUS_WORDS, owed: "Owed", paid: "Paid" };

/** A phone has room for only the last amount column. `OtherStages` shows the others under the name. */
const cellStyle = (stage: Stage, columns: Stage[]) =>
  clsx("text-right align-top", stage !== columns.at(-1) && "max-sm:hidden");

const { compare } = new Intl.Collator("en", { numeric: true });

function Expenses({ filter }: { filter: UrlFilter }) {
  const viewer = useViewer();
  const list = useExpenses(listInput(filter));
  const page = can(viewer, "decide:expenses")
    ? `/review?${new URLSearchParams({ month: filter.month, employee_id: filter.employee_id, status: "all" })}&`
    : "/my?";
  return (
    <div className="w-0 min-w-full bg-page">
      <ul className="divide-y">
        {list.expenses.map((expense) => (
          <li key={expense.id}>
            <Link
              href={`${page}id=${expense.id}`}
              prefetch={false}
              className="flex px-4 py-2 -outline-offset-2 hover:bg-sunken sm:pl-9"
            >
              <ExpenseSummary
                expense={expense}
                detail={capitalized(expense.category)}
                badges={<StatusBadge expense={expense} />}
              />
            </Link>
          </li>
        ))}
      </ul>
      <ListEnd list={list} />
    </div>
  );
}

/** The amount in the home currency and, where any part of it is foreign, the originals under it. */
function SumCell({ sum, currency, isOwed }: { sum?: Sum; currency: string; isOwed: boolean }) {
  if (!sum) return <span className="text-muted">–</span>;
  const originals = sum.originals.some((one) => one.currency !== currency) ? sum.originals : [];
  return (
    <>
      <Money amount={sum.amount_cents} currency={currency} className={clsx(isOwed && "font-semibold")} />
      {isOwed && sum.amount_cents < 0 && (
        <span className="block text-xs font-normal text-muted">Owed to the company</span>
      )}
      {originals.map((one) => (
        <span
          key={`${one.currency} ${one.has_rate}`}
          className="flex flex-wrap items-center justify-end gap-x-1.5 text-xs font-normal text-muted"
        >
          {!one.has_rate && <Badge tone="warn">No rate</Badge>}
          <Money amount={one.amount_cents} currency={one.currency} />
        </span>
      ))}
    </>
  );
}

const Amounts = ({ stages, columns, currency }: { stages: Stages; columns: Stage[]; currency: string }) =>
  columns.map((stage) => (
    <td key={stage} className={cellStyle(stage, columns)}>
      <SumCell sum={stages[stage]} currency={currency} isOwed={stage === "owed"} />
    </td>
  ));

const OtherStages = ({ stages, columns, currency }: { stages: Stages; columns: Stage[]; currency: string }) =>
  columns.slice(0, -1).map((stage) => {
    const sum = stages[stage];
    return (
      sum && (
        <span key={stage} className="block text-xs text-muted sm:hidden">
          {STAGE_WORDS[stage]}: <Money amount={sum.amount_cents} currency={currency} />
          {sum.originals.some(({ has_rate }) => !has_rate) && (
            <span className="text-warn">, and more with no rate</span>
          )}
        </span>
      )
    );
  });

export function PeopleTable({
  overview: { people, total, currency },
  filter,
}: {
  overview: Overview;
  filter: UrlFilter;
}) {
  const [openId, setOpenId] = useState<string>();
  const columns = STAGES.filter(
    (stage) => total[stage] ?? (stage === "owed" && ["all", "approved"].includes(filter.status)),
  );
  const { shown, more } = useFirstRows(
    people.toSorted((a, b) => compare(a.name, b.name)),
    columns.length + 1,
  );
  return (
    <div className="overflow-x-auto">
      <table className="data-table">
        <thead>
          <tr>
            <th scope="col">Employee</th>
            {columns.map((stage) => (
              <th key={stage} scope="col" className={cellStyle(stage, columns)}>
                {STAGE_WORDS[stage]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ employee_id: id, name, count, stages }) => {
            const isOpen = id === openId;
            return (
              <Fragment key={id}>
                <tr>
                  <th scope="row" className="align-top font-normal">
                    <button
                      type="button"
                      aria-expanded={isOpen}
                      onClick={() => setOpenId(isOpen ? undefined : id)}
                      className="-ml-1 flex w-full items-start gap-1.5 text-left"
                    >
                      <ChevronRight className={clsx("mt-0.5 size-4 shrink-0 text-muted", isOpen && "rotate-90")} />
                      <span className="wrap-anywhere">
                        <span className="block font-medium">{name}</span>
                        <span className="block text-xs text-muted">
                          <span className="max-sm:hidden">{id} · </span>
                          {counted(count, "expense")}
                        </span>
                        <OtherStages {...{ stages, columns, currency }} />
                      </span>
                    </button>
                  </th>
                  <Amounts {...{ stages, columns, currency }} />
                </tr>
                {isOpen && (
                  <tr>
                    <td colSpan={columns.length + 1} className="p-0!">
                      <Expenses filter={{ ...filter, employee_id: id, sort: "expense_date" }} />
                    </td>
                  </tr>
                )}
              </Fragment>
            );
          })}
          {more}
        </tbody>
        {people.length > 1 && (
          <tfoot className="bg-page">
            <tr>
              <th scope="row" className="align-top font-medium">
                Everyone
              </th>
              <Amounts stages={total} {...{ columns, currency }} />
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}
