import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { log } from "@/infra/log";
import { metrics } from "@/infra/metrics";
import { settings } from "@/infra/settings";
import { openRequests } from "@/infra/shared";
import { newId } from "@/infra/tokens";
import { BODY_LENGTH, CLIENT_ADDRESS, REQUEST_ID, REQUEST_PATH } from "../headers";

const DRAIN_MS = 10_000;

/** Whatever an uploaded file holds, it runs no script and has no origin. */
const FILE_POLICY = "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox";

function pagePolicy(isDev: boolean): string {
  return [
    "default-src 'self'",
    `script-src 'nonce-${randomBytes(16).toString("base64")}' 'strict-dynamic'${isDev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "worker-src 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** Each trusted proxy appends the address that it saw. Entries further left are whatever the client claimed. */
function clientAddress(request: IncomingMessage): string {
  const forwarded = String(request.headers["x-forwarded-for"] ?? "")
    .split(/[,\s]+/)
    .filter(Boolean);
  const hops = [...forwarded, request.socket.remoteAddress ?? "unknown"];
  return hops[Math.max(0, hops.length - 1 - settings().TRUST_PROXY)] ?? "unknown";
}

/** Many clients read the response only after sending the whole request, so a refused body is drained for a limited time. */
function drain(request: IncomingMessage): void {
  const deadline = setTimeout(() => request.socket.destroy(), DRAIN_MS).unref();
  request.removeAllListeners("readable");
  request
    .on("data", () => undefined)
    .once("close", () => clearTimeout(deadline))
    .resume();
}

const ROUTE =
  /^\/(?:(?:receipts|pay-runs)(?:\/(?:batch|preview|\{id\}(?:\/(?:file|files(?:\/\{id\})?|join|comments|answers|mail|preview|status|history|metadata|export))?))?$|(?:api\/(?:trpc|auth)|balances|reports|settings|rates|people|mail|statements|card-lines|card-holders|cards|upload|my|review|reimbursements|admin|signin|healthz|readyz|metrics)\b)/;

/** Returns one of a fixed set of labels. Otherwise a path scanner would create unlimited metric series. */
const routeOf = (path: string) => ROUTE.exec(path.replace(/[0-9a-f]{32}/g, "{id}"))?.[0] ?? "other";

/** Applies to every request, pages included: an id, timing, security headers and a log line. */
export function applyMiddleware(request: IncomingMessage, response: ServerResponse, isDev: boolean): void {
  const started = performance.now();
  const elapsed = () => Math.round((performance.now() - started) * 10) / 10;
  const open = { started };
  openRequests().add(open);
  response.once("close", () => openRequests().delete(open));
  const sentId = String(request.headers[REQUEST_ID] ?? "");
  const requestId = /^[\w.-]{8,64}$/.test(sentId) ? sentId : newId();
  // The query may hold a one-time token, so it stays out of the log.
  const [path = "/"] = (request.url ?? "/").split("?");
  const policy = path.startsWith("/receipts") ? FILE_POLICY : pagePolicy(isDev);

  Object.assign(request.headers, {
    [REQUEST_ID]: requestId,
    [REQUEST_PATH]: request.url,
    [CLIENT_ADDRESS]: clientAddress(request),
    "content-security-policy": policy, // Next.js takes the nonce for its scripts from here.
  });
  response.setHeader("X-Request-Id", requestId);
  response.setHeader("Content-Security-Policy", policy);
  response.setHeader("X-Content-Type-Options", "nosniff");
  response.setHeader("Referrer-Policy", "same-origin");
  if (settings().APP_URL.startsWith("https:")) response.setHeader("Strict-Transport-Security", "max-age=31536000");

  const writeHead = response.writeHead.bind(response);
  response.writeHead = ((...head: Parameters<typeof writeHead>) => {
    response.setHeader("Server-Timing", `app;dur=${elapsed()}`);
    const length = response.getHeader(BODY_LENGTH);
    if (length) response.setHeader("Content-Length", length).removeHeader(BODY_LENGTH);
    return writeHead(...head);
  }) as typeof writeHead;

  response.once("finish", () => {
    if (!request.readableEnded) drain(request);
    const labels = { method: request.method, route: routeOf(path) };
    metrics().requests.inc({ ...labels, status: response.statusCode });
    metrics().latency.observe(labels, elapsed() / 1000);
    // Pages poll, so reads that succeed would drown the rest.
    const level = request.method === "GET" && response.statusCode < 400 ? "debug" : "info";
    log()[level]({ requestId, method: request.method, path, status: response.statusCode, ms: elapsed() }, "request");
  });
}
