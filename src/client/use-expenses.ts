import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { useTRPC, type Outputs } from "./trpc";
import type { ListInput } from "./url-filter";

/** The page that the server prefetched for the first paint, and the input it was fetched with. */
export interface FirstPage {
  input: ListInput;
  page?: Outputs["receipts"]["list"];
}

/** Polling needs no long-lived connection, so it works behind any proxy. It pauses while the tab is hidden. */
const POLL_MS = 3000;

export function useExpenses(input: ListInput, first?: FirstPage) {
  const page = JSON.stringify(first?.input) === JSON.stringify(input) ? first?.page : undefined;
  const query = useInfiniteQuery({
    ...useTRPC().receipts.list.infiniteQueryOptions(input, { getNextPageParam: (last) => last.nextCursor }),
    initialData: page && { pages: [page], pageParams: [null] },
    placeholderData: keepPreviousData,
    // A refetch reloads every loaded page, so longer lists poll less often.
    refetchInterval: ({ state }) => POLL_MS * (state.data?.pages.length ?? 1),
  });
  const expenses = useMemo(() => query.data?.pages.flatMap(({ items }) => items) ?? [], [query.data]);
  return { ...query, expenses };
}
