import { Refusal } from "@/domain/errors/errors";
import { explainFailure } from "@/services/errors/failures";
import { REQUEST_ID } from "./headers";
import { ownOrigin } from "./origin";

export function json(body: unknown, status = 200, headers: Record<string, string> = {}): Response {
  return Response.json(body, { status, headers: { "Cache-Control": "no-store", ...headers } });
}

/** One page of a list, with a link to the next. */
export function pageAnswer(request: Request, { items, nextCursor }: { items: unknown[]; nextCursor: string | null }) {
  if (!nextCursor) return json(items);
  const { pathname, searchParams } = new URL(request.url);
  searchParams.set("cursor", nextCursor);
  return json(items, 200, { Link: `<${ownOrigin(request)}${pathname}?${searchParams}>; rel="next"` });
}

export function errorAnswer(request: Request, error: unknown): Response {
  const refusal = explainFailure(error, request.headers.get(REQUEST_ID));
  return json(refusal.body, refusal.status, refusal.headers);
}

export const noSuchRoute = (request: Request) =>
  errorAnswer(request, new Refusal(404, "not_found", "There is no such route. /docs lists them all."));
