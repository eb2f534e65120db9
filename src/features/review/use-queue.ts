import { useQuery } from "@tanstack/react-query";
import { useQueryState } from "nuqs";
import { useEffect, useState } from "react";
import { useTRPC } from "@/client/trpc";
import { listInput, type UrlFilter } from "@/client/url-filter";
import { useExpenses, type FirstPage } from "@/client/use-expenses";
import { useViewer } from "@/client/viewer";
import type { Expense } from "@/domain/expenses/expense";
import { byTrip } from "./trips";
import { waitsFor } from "./turn";

const LOAD_AHEAD = 10;

/**
 * The rows and the open expense. Only the reviewer changes which one is open: if a new upload or a colleague
 * could, a key press would decide an expense that nobody had looked at.
 */
export function useQueue(filter: UrlFilter, first: FirstPage, latest: (expense: Expense) => Expense) {
  const list = useExpenses(listInput(filter), first);
  const viewer = useViewer();
  const listedRows = list.expenses
    .map(latest)
    .filter(({ status }) =>
      filter.status === "all" ? (status === "draft") === filter.taken_back : status === filter.status,
    )
    .filter((expense) => filter.waiting_for !== "me" || waitsFor(viewer, expense));
  const trips = filter.waiting_for ? byTrip(listedRows) : listedRows.map((expense) => [expense]);
  const rows = trips.flat();

  const [linkedId, setLinkedId] = useQueryState("id");
  // The open expense as it was when the reviewer opened it. Decisions carry this version.
  const [seen, setSeen] = useState<Expense>();
  const id = linkedId ?? seen?.id ?? (list.isPlaceholderData ? undefined : rows[0]?.id);
  const listed = list.expenses.find((expense) => expense.id === id);
  const fetched = useQuery(
    useTRPC().receipts.get.queryOptions(
      { id: id ?? "" },
      { enabled: id !== undefined && !listed, staleTime: 0, gcTime: 0 },
    ),
  );
  const found = listed ?? fetched.data ?? (seen?.id === id && !fetched.error ? seen : undefined);
  const current = found && latest(seen?.id === found.id && seen.version > found.version ? seen : found);
  if (current && current.id !== seen?.id) setSeen(current);

  const index = rows.findIndex((expense) => expense.id === id);
  const { hasNextPage, isFetching, isError, fetchNextPage } = list;
  const wantsMore = hasNextPage && !isFetching && !isError && rows.length - index <= LOAD_AHEAD;
  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  }, [wantsMore, fetchNextPage]);

  return {
    list,
    rows,
    trips,
    index,
    current,
    seen: current && seen,
    error: listed ? null : fetched.error,
    /** The URL names an expense. On a phone, that expense is shown instead of the list. */
    isLinked: linkedId !== null,
    /** Without an argument, opens the first row. */
    open: (expense?: Expense) => {
      setSeen(expense);
      void setLinkedId(expense?.id ?? null);
    },
    acknowledge: setSeen,
    /** Rolls back the open expense after an optimistic decision was refused. Pass the expenses as they were before. */
    takeBack: (expenses: Expense[]) => setSeen((now) => expenses.find((expense) => expense.id === now?.id) ?? now),
  };
}
