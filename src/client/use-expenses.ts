import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { useTRPC, type Outputs } from "./trpc";
import type { ListInput } from "./url-filter";

/** What the server fetched for the first paint, and for which input. */
export interface FirstPage {
  input: ListInput;
  page?: Outputs["receipts"]["list"];
}

/** Polling needs no connection held open, and works the same behind any proxy. It rests while the tab is hidden. */
const POLL_MS = 3000;

export function useExpenses(input: ListInput, first?: FirstPage) {
  const page = JSON.stringify(first?.input) === JSON.stringify(input) ? first?.page : undefined;
  const query = useInfiniteQuery({
    ...useTRPC().receipts.list.infiniteQueryOptions(input, { getNextPageParam: (last) => last.nextCursor }),
    initialData: page && { pages: [page], pageParams: [null] },
    placeholderData: keepPreviousData,
    // Every loaded page is fetched again, so a long list waits longer.
    refetchInterval: ({ state }) => POLL_MS * (state.data?.pages.length ?? 1),
  });
  const expenses = useMemo(() => query.data?.pages.flatMap(({ items }) => items) ?? [], [query.data]);
  return { ...query, expenses };
}
