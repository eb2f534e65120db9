import { z } from "zod";
import { json } from "../answers";
import type { Route } from "./route";

export const getHealth: Route = {
  method: "GET",
  path: "/healthz",
  tag: "Operations",
  summary: "Whether the process is alive",
  answer: { status: 200, json: z.object({ status: z.literal("ok") }) },
  respond: () => Promise.resolve(json({ status: "ok" })),
};
