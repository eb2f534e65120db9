import { useQuery, useQueryClient, type QueryClient } from "@tanstack/react-query";
import { useEffect, useState, useSyncExternalStore } from "react";
import { useViewer } from "@/client/viewer";
import type { Expense } from "@/domain/expenses/expense";
import { useLocale } from "@/ui/locale";
import { isBeingRead } from "./draft";
import { Drafts } from "./drafts";

const READING_POLL_MS = 800;

/** A query client lasts as long as the tab's sign-in, so a photo that is not yet uploaded outlives a visit to another page. */
const ofTab = new WeakMap<QueryClient, Drafts>();

export function useDrafts(saved: Expense[]) {
  const [viewer, locale, queries] = [useViewer(), useLocale(), useQueryClient()];
  const [drafts] = useState(() => ofTab.get(queries) ?? new Drafts(saved, viewer, locale));
  const all = useSyncExternalStore(drafts.subscribe, drafts.all, drafts.all);
  useEffect(() => {
    if (ofTab.has(queries)) drafts.catchUp().catch(() => undefined);
    ofTab.set(queries, drafts);
  }, [drafts, queries]);
  useQuery({
    queryKey: ["drafts being read"],
    queryFn: () => drafts.refresh().then(() => null),
    enabled: all.some(isBeingRead),
    refetchInterval: READING_POLL_MS,
  });
  return { drafts, all };
}
