import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { MAX_CALLS_IN_BATCH } from "@/domain/expenses/limits";
import { explainFailure } from "@/services/errors/failures";
import { errorAnswer } from "../answers";
import { callerOf } from "../auth/caller";
import { bounded } from "../body";
import { REQUEST_ID } from "../headers";
import { asTrpcError } from "./procedures";
import { appRouter } from "./router";

export async function handleTrpc(request: Request): Promise<Response> {
  const { headers } = request;
  try {
    return await fetchRequestHandler({
      endpoint: "/api/trpc",
      router: appRouter,
      req: new Request(...(await bounded(request))),
      maxBatchSize: MAX_CALLS_IN_BATCH,
      async createContext({ resHeaders }) {
        resHeaders.set("Cache-Control", "no-store");
        try {
          return { actor: await callerOf(request), headers };
        } catch (error) {
          const refusal = explainFailure(error, headers.get(REQUEST_ID));
          for (const [name, value] of Object.entries(refusal.headers)) resHeaders.set(name, value);
          throw asTrpcError(refusal);
        }
      },
    });
  } catch (error) {
    return errorAnswer(request, error);
  }
}
