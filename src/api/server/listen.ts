import { once } from "node:events";
import { createServer } from "node:http";
import { format } from "node:util";
import { errorCode } from "@/domain/errors/errors";
import { log } from "@/infra/log";
import { configureFrameworks, settings } from "@/infra/settings";
import { installRoot } from "@/infra/shared";
import { answerUpload, isUpload } from "./direct-upload";
import { applyMiddleware } from "./middleware";

const GRACE_MS = 25_000;

async function startNext(isDev: boolean) {
  configureFrameworks(isDev ? "development" : "production");
  // Next.js writes its errors to the console, but the log must contain only JSON.
  for (const level of isDev ? [] : (["warn", "error"] as const))
    console[level] = (...parts: unknown[]) => log()[level](format(...parts));
  const { default: next } = await import("next");
  const app = next({ dev: isDev, dir: installRoot(), hostname: settings().HOST, port: settings().PORT, webpack: true });
  await app.prepare();
  return app.getRequestHandler();
}

/**
 * Serves the Next.js app from a server of our own, which knows the client's address and sees every answer.
 * Middleware would copy each upload into memory. Resolves to a function that finishes what is in flight.
 */
export async function listen(isDev: boolean): Promise<() => Promise<void>> {
  const { HOST, PORT } = settings();
  // This is longer than the idle time of common proxies, so that they never reuse a connection as it closes.
  const server = createServer({ keepAliveTimeout: 65_000 });
  await once(server.listen(PORT, HOST), "listening").catch((cause: unknown) => {
    const why = errorCode(cause) === "EADDRINUSE" ? "the port is in use" : errorCode(cause);
    throw new Error(`Cannot listen on HOST ${HOST}, PORT ${PORT}: ${why}.`, { cause });
  });

  // Requests that come while Next.js starts wait for it.
  const started = startNext(isDev);
  server.on("request", (request, response) => {
    applyMiddleware(request, response, isDev);
    const answering =
      isUpload(request) && !isDev
        ? answerUpload(request, response)
        : started.then((handle) => handle(request, response));
    answering.catch((err: unknown) => {
      log().error({ err }, "a request could not be answered");
      response.destroy();
    });
  });
  await started;

  return async () => {
    const closing = setInterval(() => server.closeIdleConnections(), 100);
    const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await once(server.close(), "close");
    clearInterval(closing);
    clearTimeout(deadline);
  };
}
