import { z } from "zod";
import { unavailable } from "@/domain/errors/errors";
import { metricsText, readiness } from "@/services/system/health";
import { json } from "../answers";
import { route, type Route } from "./route";

export const getHealth: Route = {
  method: "GET",
  path: "/healthz",
  tag: "Operations",
  summary: "Whether the process is alive",
  answer: { status: 200, json: z.object({ status: z.literal("ok") }) },
  respond: () => Promise.resolve(json({ status: "ok" })),
};

export const getReadiness: Route = {
  method: "GET",
  path: "/readyz",
  tag: "Operations",
  summary: "Whether the database and the file store answer",
  answer: { status: 200, json: z.object({ status: z.literal("ok") }) },
  async respond() {
    const down = Object.entries(await readiness()).flatMap(([part, isUp]) => (isUp ? [] : [part]));
    if (down.length > 0) throw unavailable(`The ${down.join(" or ")}`);
    return json({ status: "ok" });
  },
};

export const getMetrics = route(
  {
    method: "GET",
    path: "/metrics",
    tag: "Operations",
    summary: "Prometheus metrics; the key may also be a bearer token",
    permission: "see:metrics",
    takesBearer: true,
    answer: { status: 200, files: ["text/plain"] },
  },
  async ({ actor }) =>
    new Response(await metricsText(actor), {
      headers: { "Content-Type": "text/plain; version=0.0.4; charset=utf-8", "Cache-Control": "no-store" },
    }),
);
