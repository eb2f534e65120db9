import { useQuery } from "@tanstack/react-query";
import { useQueryState } from "nuqs";
import { useEffect, useState } from "react";
import { useTRPC } from "@/client/trpc";
import { listInput, type UrlFilter } from "@/client/url-filter";
import { useReceipts, type FirstPage } from "@/client/use-expenses";
import type { Receipt } from "@/domain/expenses/expense";

const LOAD_AHEAD = 10;

/**
 * The rows and the open receipt. Only the reviewer changes which one is open: if a new upload or a colleague
 * could, a key press would decide a receipt that nobody had looked at.
 */
export function useQueue(filter: UrlFilter, first: FirstPage, latest: (receipt: Receipt) => Receipt) {
  const list = useReceipts(listInput(filter), first);
  const rows = list.receipts
    .map(latest)
    .filter(({ status }) => (filter.status === "all" ? status !== "draft" : status === filter.status));

  const [linkedId, setLinkedId] = useQueryState("id");
  // The open receipt as it was when the reviewer opened it. Decisions carry this version.
  const [seen, setSeen] = useState<Receipt>();
  const id = linkedId ?? seen?.id ?? (list.isPlaceholderData ? undefined : rows[0]?.id);
  const listed = list.receipts.find((receipt) => receipt.id === id);
  const fetched = useQuery(
    useTRPC().receipts.get.queryOptions(
      { id: id ?? "" },
      { enabled: id !== undefined && !listed, staleTime: 0, gcTime: 0 },
    ),
  );
  const found = listed ?? fetched.data ?? (seen?.id === id && !fetched.error ? seen : undefined);
  const current = found && latest(seen?.id === found.id && seen.version > found.version ? seen : found);
  if (current && current.id !== seen?.id) setSeen(current);

  const index = rows.findIndex((receipt) => receipt.id === id);
  const { hasNextPage, isFetching, isError, fetchNextPage } = list;
  const wantsMore = hasNextPage && !isFetching && !isError && rows.length - index <= LOAD_AHEAD;
  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  }, [wantsMore, fetchNextPage]);

  return {
    list,
    rows,
    index,
    current,
    seen: current && seen,
    error: listed ? null : fetched.error,
    /** On a phone, the receipt then takes the list's place. */
    isLinked: linkedId !== null,
    /** With no receipt, the first row opens. */
    open: (receipt?: Receipt) => {
      setSeen(receipt);
      void setLinkedId(receipt?.id ?? null);
    },
    acknowledge: setSeen,
    /** These are as they were before a decision that was shown and then refused. */
    takeBack: (receipts: Receipt[]) => setSeen((now) => receipts.find((receipt) => receipt.id === now?.id) ?? now),
  };
}
