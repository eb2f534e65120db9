import { TRPCError, initTRPC } from "@trpc/server";
import { z, ZodError } from "zod";
import { invalid, isRefusal, type ErrorBody, type Refusal } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { requirePermission, type Permission } from "@/domain/people/permissions";
import { fieldErrorsOf } from "@/domain/text/fields";
import { explainFailure } from "@/services/errors/failures";
import { requireActor } from "../auth/caller";
import { REQUEST_ID } from "../headers";

interface Context {
  actor: Actor | null;
  headers: Headers;
}

const CODES: Record<number, TRPCError["code"]> = {
  400: "BAD_REQUEST",
  401: "UNAUTHORIZED",
  403: "FORBIDDEN",
  404: "NOT_FOUND",
  409: "CONFLICT",
  413: "PAYLOAD_TOO_LARGE",
  422: "UNPROCESSABLE_CONTENT",
  429: "TOO_MANY_REQUESTS",
  503: "SERVICE_UNAVAILABLE",
  507: "SERVICE_UNAVAILABLE",
};

export const asTrpcError = (refusal: Refusal) =>
  new TRPCError({ code: CODES[refusal.status] ?? "INTERNAL_SERVER_ERROR", message: refusal.message, cause: refusal });

const t = initTRPC.context<Context>().create({
  isDev: false,
  // tRPC errors carry the same body as REST errors.
  errorFormatter({ shape, error }) {
    const refusal: ErrorBody = isRefusal(error.cause)
      ? error.cause.body
      : { detail: shape.message, code: error.code.toLowerCase(), fields: {} };
    return { ...shape, data: { ...shape.data, refusal } };
  },
});

export const router = t.router;

export const publicProcedure = t.procedure.use(async ({ ctx, next }) => {
  const result = await next();
  if (result.ok) return result;
  const { code, cause = result.error } = result.error;
  const isBadInput = code === "BAD_REQUEST" && cause instanceof ZodError;
  throw asTrpcError(isBadInput ? invalid(fieldErrorsOf(cause)) : explainFailure(cause, ctx.headers.get(REQUEST_ID)));
});

export const procedureWith = (permission: Permission) =>
  publicProcedure.use(({ ctx, next }) => {
    const actor = requireActor(ctx.actor);
    requirePermission(actor, permission);
    return next({ ctx: { actor } });
  });

export const signedIn = procedureWith("use:own");

export const byId = z.object({ id: z.string() });
