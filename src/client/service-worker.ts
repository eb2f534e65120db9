// Opens /upload without a connection, and takes files from the share sheet. It keeps one page, which holds nobody's data.
import { lastViewer, newKey, saveFile, saveWaiting } from "./outbox";

// The types of a worker and those of a page cannot be in one TypeScript project, so the few that are needed stand here.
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
const PATIENCE_MS = 4000;

/** The page is replaced only once all of its new files are here, so a release that is fetched by half breaks nothing. */
async function renewPage(): Promise<void> {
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
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([live.catch(() => undefined), late]);
  // A proxy answers for a server that is down.
  return answer && answer.status < 500 ? answer : kept;
}

async function takeShared(request: Request): Promise<Response> {
  const viewerKey = (await lastViewer())?.key ?? "";
  for (const [place, file] of (await request.formData()).getAll("file").entries()) {
    if (!(file instanceof File)) continue;
    const key = newKey();
    await saveFile(key, file);
    await saveWaiting({ key, viewerKey, name: file.name, order: Date.now() + place, typed: {} });
  }
  return Response.redirect("/upload", 303);
}

worker.addEventListener("install", (event) => event.waitUntil(renewPage().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(renewPage().catch(() => undefined)));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (origin !== location.origin) return;
  if (request.method === "POST" && pathname === "/share") event.respondWith(takeShared(request));
  else if (request.method !== "GET") return;
  else if (request.mode === "navigate" && pathname === "/upload") event.respondWith(uploadPage(request));
  else if (request.mode === "navigate" && pathname === "/")
    event.respondWith(fetch(request).catch(() => Response.redirect("/upload")));
  else if (pathname.startsWith("/_next/static/") || pathname === "/icon.svg")
    event.respondWith(cached(pathname).then((kept) => kept ?? fetch(request)));
});
