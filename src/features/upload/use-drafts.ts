import { useQuery, useQueryClient, type QueryClient } from "@tanstack/react-query";
import { useEffect, useState, useSyncExternalStore } from "react";
import { useViewer } from "@/client/viewer";
import type { Expense } from "@/domain/expenses/expense";
import { useLocale } from "@/ui/locale";
import { isBeingRead } from "./draft";
import { createDrafts, type Drafts } from "./drafts";

const READING_POLL_MS = 800;
/** A phone that has a weak signal, or a server that comes back, gives no event. */
const RETRY_MS = 8000;

/** A query client lasts as long as the tab's sign-in, so uploads go on during a visit to another page. */
const ofTab = new WeakMap<QueryClient, Drafts>();

/** Browsers offer a service worker only over HTTPS, or on this machine. Each visit renews the page that it keeps. */
function keepPage(): void {
  if (!("serviceWorker" in navigator)) return;
  navigator.serviceWorker.register("/sw.js").then(
    ({ active }) => active?.postMessage("renew"),
    () => undefined,
  );
}

export function useDrafts(saved?: Expense[]) {
  const viewer = useViewer();
  const locale = useLocale();
  const queries = useQueryClient();
  const [drafts] = useState(() => ofTab.get(queries) ?? createDrafts(saved ?? [], viewer, locale));
  const all = useSyncExternalStore(drafts.store.subscribe, drafts.store.all, drafts.store.all);
  const isLive = saved !== undefined;
  useEffect(() => {
    if (ofTab.has(queries)) return void drafts.replay.catchUp().catch(() => undefined);
    ofTab.set(queries, drafts);
    void drafts.replay.restore(isLive);
    if (isLive) keepPage();
    setInterval(() => void drafts.replay.retry(), RETRY_MS);
    addEventListener("online", () => void drafts.replay.retry());
  }, [drafts, queries, isLive]);
  useQuery({
    queryKey: ["drafts being read"],
    queryFn: () => drafts.uploads.refresh().then(() => null),
    enabled: all.some(isBeingRead),
    refetchInterval: READING_POLL_MS,
  });
  const contact = useQuery({
    queryKey: ["first contact"],
    queryFn: () => drafts.replay.catchUp().then(() => null),
    enabled: !isLive,
    retry: false,
    refetchInterval: ({ state }) => state.status !== "success" && RETRY_MS,
  });
  return { drafts, all, isCutOff: !isLive && !contact.isSuccess };
}
