import { useQuery, useQueryClient, type QueryClient } from "@tanstack/react-query";
import { useEffect, useState, useSyncExternalStore } from "react";
import { useViewer } from "@/client/viewer";
import type { Expense } from "@/domain/expenses/expense";
import { useLocale } from "@/ui/locale";
import { isBeingRead } from "./draft";
import { createDrafts, type Drafts } from "./drafts";

const READING_POLL_MS = 800;
/** Retry on a timer too: no `online` event fires when a weak signal improves or the server comes back. */
const RETRY_MS = 8000;

/** Keyed by query client, which lives until the next full page load, so that uploads continue across navigation. */
const draftsByClient = new WeakMap<QueryClient, Drafts>();

/** Registers the service worker and has it refresh the offline page. Browsers allow one only on HTTPS or localhost. */
function registerServiceWorker(): void {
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
  const [drafts] = useState(() => draftsByClient.get(queries) ?? createDrafts(saved ?? [], viewer, locale));
  const all = useSyncExternalStore(drafts.store.subscribe, drafts.store.all, drafts.store.all);
  const isLive = saved !== undefined;
  useEffect(() => {
    if (draftsByClient.has(queries)) return void drafts.replay.catchUp().catch(() => undefined);
    draftsByClient.set(queries, drafts);
    void drafts.replay.restore(isLive);
    if (isLive) registerServiceWorker();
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
