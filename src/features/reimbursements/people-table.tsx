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
import { capitalized, counted } from "@/domain/text/text";
import { StatusBadge } from "@/ui/badge";
import { Money } from "@/ui/money";
import { byCurrency, byPerson, STAGE_WORDS, type StagedRow, type Total } from "./totals";
import { useFirstRows } from "./use-first-rows";

const COLUMNS = ["draft", "pending_review", "rejected", "paid", "approved"] as const;
type Column = (typeof COLUMNS)[number];

/** A phone has room for what is owed, with the total beneath it. */
const cellStyle = (status: Column) => clsx("text-right", status !== "approved" && "max-sm:hidden");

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

function Amounts({ total, columns }: { total: Total; columns: Column[] }) {
  return (
    <>
      {columns.map((status) => (
        <td key={status} className={cellStyle(status)}>
          {total.byStatus[status] ? (
            <Money
              amount={total.byStatus[status]}
              currency={total.currency}
              className={clsx(status === "approved" && "font-semibold")}
            />
          ) : (
            <span className="text-muted">–</span>
          )}
          {total.amount !== total.byStatus[status] && (
            <span className="block text-xs whitespace-nowrap text-muted sm:hidden">
              of <Money amount={total.amount} currency={total.currency} />
            </span>
          )}
        </td>
      ))}
      <td className="text-right max-sm:hidden">
        <Money amount={total.amount} currency={total.currency} />
      </td>
    </>
  );
}

export function PeopleTable({ rows, filter }: { rows: StagedRow[]; filter: UrlFilter }) {
  const [openKey, setOpenKey] = useState<string>();
  const totals = byPerson(rows);
  const columns = COLUMNS.filter((status) => status === "approved" || rows.some((row) => row.status === status));
  const { shown, more } = useFirstRows(totals, columns.length + 2);
  return (
    <div className="overflow-x-auto">
      <table className="data-table">
        <thead>
          <tr>
            <th scope="col">Employee</th>
            {columns.map((status) => (
              <th key={status} scope="col" className={cellStyle(status)}>
                {STAGE_WORDS[status]}
              </th>
            ))}
            <th scope="col" className="text-right max-sm:hidden">
              Total
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((total) => {
            const isOpen = total.key === openKey;
            return (
              <Fragment key={total.key}>
                <tr>
                  <th scope="row" className="font-normal">
                    <button
                      type="button"
                      aria-expanded={isOpen}
                      onClick={() => setOpenKey(isOpen ? undefined : total.key)}
                      className="-ml-1 flex w-full items-center gap-1.5 text-left"
                    >
                      <ChevronRight className={clsx("size-4 shrink-0 text-muted", isOpen && "rotate-90")} />
                      <span className="wrap-anywhere">
                        <span className="block font-medium">{total.name}</span>
                        <span className="text-xs text-muted">
                          <span className="max-sm:hidden">{total.employeeId} · </span>
                          {counted(total.count, "expense")}
                        </span>
                      </span>
                    </button>
                  </th>
                  <Amounts total={total} columns={columns} />
                </tr>
                {isOpen && (
                  <tr>
                    <td colSpan={columns.length + 2} className="p-0!">
                      <Expenses
                        filter={{
                          ...filter,
                          employee_id: total.employeeId,
                          currency: total.currency,
                          sort: "expense_date",
                        }}
                      />
                    </td>
                  </tr>
                )}
              </Fragment>
            );
          })}
          {more}
        </tbody>
        <tfoot className="bg-page">
          {byCurrency(rows).map((total) => (
            <tr key={total.key}>
              <th scope="row" className="font-medium">
                All in {total.currency}
              </th>
              <Amounts total={total} columns={columns} />
            </tr>
          ))}
        </tfoot>
      </table>
    </div>
  );
}
