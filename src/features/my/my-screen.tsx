"use client";

import { Camera, ReceiptText, SearchX } from "lucide-react";
import Link from "next/link";
import { useQueryState, useQueryStates } from "nuqs";
import { FILTER_PARAMS, NO_FILTER, isNarrowed, listInput, type UrlFilter } from "@/client/url-filter";
import { useExpenses, type FirstPage } from "@/client/use-expenses";
import { useViewer } from "@/client/viewer";
import { useRefreshCards } from "@/components/card-lines";
import { ExpenseSummary } from "@/components/expense-summary";
import { usePaymentOf, useWaitingOf } from "@/components/facts";
import { SearchBox } from "@/components/filter-controls";
import { ListEnd } from "@/components/list-end";
import { STATUSES, STATUS_WORDS } from "@/domain/approvals/status";
import type { Expense } from "@/domain/expenses/expense";
import { capitalized } from "@/domain/text/text";
import { StatusBadge } from "@/ui/badge";
import { Button, buttonStyle } from "@/ui/button";
import { Empty } from "@/ui/notice";
import { Page } from "@/ui/page";
import { Segments } from "@/ui/segments";
import { ExpenseDialog } from "./expense-dialog";
import { MissingReceipts } from "./missing-receipts";
import { OwnBalance } from "./own-balance";

const VIEWS: [UrlFilter["status"], string][] = [
  ["all", "All"],
  ...STATUSES.map((status): [UrlFilter["status"], string] => [status, STATUS_WORDS[status]]),
];

function Row({ expense, onOpen }: { expense: Expense; onOpen: () => void }) {
  const paymentOf = usePaymentOf();
  const waiting = useWaitingOf()(expense);
  const isRejected = expense.status === "rejected";
  return (
    <li>
      <button
        type="button"
        onClick={onOpen}
        className="block w-full space-y-1.5 px-3 py-2.5 text-left -outline-offset-2 hover:bg-page sm:px-4"
      >
        <ExpenseSummary
          expense={expense}
          detail={capitalized(expense.category)}
          badges={<StatusBadge expense={expense} />}
        />
        {waiting && <span className="ml-13 block text-xs text-muted">With {waiting}</span>}
        {(expense.booking ?? expense.payout) && (
          <span className="ml-13 block text-xs text-muted">{paymentOf(expense)}</span>
        )}
        {(expense.notes ?? isRejected) && (
          <span className="ml-13 flex flex-wrap justify-between gap-x-3">
            <span className="wrap-anywhere text-muted">{expense.notes && `“${expense.notes}”`}</span>
            {isRejected && <span className="link">Fix and send again</span>}
          </span>
        )}
      </button>
    </li>
  );
}

export function MyScreen({ first }: { first: FirstPage }) {
  const viewer = useViewer();
  const [filter, setFilter] = useQueryStates(FILTER_PARAMS);
  const [openId, setOpenId] = useQueryState("id");
  const assisted = viewer.assisted.find(({ employee_id: id }) => id === filter.employee_id);
  const list = useExpenses(listInput({ ...filter, employee_id: assisted?.employee_id ?? viewer.key }), first);
  const refreshCards = useRefreshCards();
  const change = (to: Partial<UrlFilter>) => void setFilter(to);
  const upload = (
    <Link href="/upload" prefetch={false} className={buttonStyle("primary")}>
      <Camera className="size-4" />
      Upload
    </Link>
  );

  return (
    <Page title="My expenses" actions={upload}>
      <OwnBalance />
      {viewer.hasCompanyCards && <MissingReceipts onOpen={(id) => void setOpenId(id)} />}
      <div className="flex gap-2 max-sm:flex-col">
        <div className="shrink-0">
          <Segments label="Status" choices={VIEWS} value={filter.status} onChange={(status) => change({ status })} />
        </div>
        <SearchBox filter={filter} onChange={change} />
        {viewer.assisted.length > 0 && (
          <select
            aria-label="Whose expenses"
            value={filter.employee_id}
            onChange={({ target }) => change({ employee_id: target.value })}
            className="control sm:w-52"
          >
            <option value="">My own</option>
            {viewer.assisted.map(({ employee_id: id, name }) => (
              <option key={id} value={id}>
                Entered for {name}
              </option>
            ))}
          </select>
        )}
      </div>
      <div className="card overflow-hidden">
        <ul aria-label="Expenses" className="divide-y">
          {list.expenses.map((expense) => (
            <Row key={expense.id} expense={expense} onOpen={() => void setOpenId(expense.id)} />
          ))}
        </ul>
        {list.isSuccess &&
          list.expenses.length === 0 &&
          (isNarrowed(filter) || filter.status !== "all" ? (
            <Empty
              icon={SearchX}
              title="No expense matches"
              action={<Button onClick={() => change({ ...NO_FILTER, status: "all" })}>Show all</Button>}
            />
          ) : (
            <Empty icon={ReceiptText} title="No expenses yet">
              Upload one, and follow it here until it is approved.
            </Empty>
          ))}
        <ListEnd list={list} />
      </div>
      {openId && (
        <ExpenseDialog
          key={openId}
          id={openId}
          listed={list.expenses.find(({ id }) => id === openId)}
          onClose={() => void setOpenId(null).then(refreshCards)}
        />
      )}
    </Page>
  );
}
