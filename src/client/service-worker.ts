// Serves /upload offline and receives files from the share sheet. It caches one page, which contains no user data.
import { lastViewer, newKey, saveFile, saveWaiting } from "./outbox";

// TypeScript's WebWorker and DOM libs conflict in one project, so the few worker types needed are declared here.
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(answer: Promise<Response>): void;
}
const worker = self as unknown as {
  addEventListener(name: "install" | "activate" | "message" | "fetch", listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
};

const CACHE = "chitbook-offline";
const PAGE = "/offline";
const NETWORK_TIMEOUT_MS = 4000;

/** Caches the assets before the page, so that an interrupted update leaves the old version working. */
async function refreshOfflinePage(): Promise<void> {
  const page = await fetch(PAGE, { credentials: "omit" });
  if (!page.ok) return;
  const named =
    (await page.clone().text()).match(/static\/(?:chunks|css|media)\/[\w./%()[\]-]+\.(?:js|css|woff2)/g) ?? [];
  const paths = new Set(["/icon.svg", ...named.map((name) => `/_next/${name}`)]);
  const cache = await caches.open(CACHE);
  for (const path of paths) if (!(await cache.match(path, { ignoreVary: true }))) await cache.add(path);
  await cache.put(PAGE, page);
  for (const request of await cache.keys())
    if (![PAGE, ...paths].includes(new URL(request.url).pathname)) await cache.delete(request);
}

const cached = (path: string) => caches.match(path, { cacheName: CACHE, ignoreVary: true });

async function uploadPage(request: Request): Promise<Response> {
  const kept = await cached(PAGE);
  const live = fetch(request);
  if (!kept) return live;
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_TIMEOUT_MS));
  const answer = await Promise.race([live.catch(() => undefined), timeout]);
  // A reverse proxy responds with a 5xx when the server is down, so treat that as offline too.
  return answer && answer.status < 500 ? answer : kept;
}

async function queueSharedFiles(request: Request): Promise<Response> {
  const viewerKey = (await lastViewer())?.key ?? "";
  for (const [index, file] of (await request.formData()).getAll("file").entries()) {
    if (!(file instanceof File)) continue;
    const key = newKey();
    await saveFile(key, file);
    await saveWaiting({ key, viewerKey, name: file.name, order: Date.now() + index, typed: {} });
  }
  return Response.redirect("/upload", 303);
}

worker.addEventListener("install", (event) => event.waitUntil(refreshOfflinePage().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(refreshOfflinePage().catch(() => undefined)));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (origin !== location.origin) return;
  if (request.method === "POST" && pathname === "/share") event.respondWith(queueSharedFiles(request));
  else if (request.method !== "GET") return;
  else if (request.mode === "navigate" && pathname === "/upload") event.respondWith(uploadPage(request));
  else if (request.mode === "navigate" && pathname === "/")
    event.respondWith(fetch(request).catch(() => Response.redirect("/upload")));
  else if (pathname.startsWith("/_next/static/") || pathname === "/icon.svg")
    event.respondWith(cached(pathname).then((kept) => kept ?? fetch(request)));
});
