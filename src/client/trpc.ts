import { TRPCClientError, createTRPCClient, httpBatchLink, httpLink, splitLink } from "@trpc/client";
import { createTRPCContext } from "@trpc/tanstack-react-query";
import type { inferRouterOutputs } from "@trpc/server";
import type { AppRouter } from "@/api/trpc/router";
import type { ErrorBody } from "@/domain/errors/errors";
import { MAX_CALLS_IN_BATCH } from "@/domain/expenses/limits";

export type Outputs = inferRouterOutputs<AppRouter>;

export const { TRPCProvider, useTRPC } = createTRPCContext<AppRouter>();

export const client = createTRPCClient<AppRouter>({
  links: [
    splitLink({
      // A batch responds only when all its calls have finished, so slow calls opt out with `isAlone`.
      condition: ({ context }) => context.isAlone === true,
      true: httpLink({ url: "/api/trpc" }),
      false: httpBatchLink({ url: "/api/trpc", maxItems: MAX_CALLS_IN_BATCH }),
    }),
  ],
});

export const OFFLINE: ErrorBody = {
  code: "offline",
  detail: "The server could not be reached. Check your connection and try again.",
  fields: {},
};

/** Why a call failed, in the server's words if it answered. */
export function refusalOf(error: unknown): ErrorBody {
  const refusal = error instanceof TRPCClientError ? (error as TRPCClientError<AppRouter>).data?.refusal : undefined;
  return refusal ?? OFFLINE;
}

export const fieldErrorsOf = (error: unknown) => (error ? refusalOf(error).fields : {});
