import type { ErrorBody } from "@/domain/errors/errors";
import { OFFLINE } from "./trpc";

/** Returns the error of a failed REST call. `body` is null for a proxy's HTML page, and status 0 means no response. */
export function refusalFrom(status: number, body: ErrorBody | null): ErrorBody {
  return body ?? (status ? { ...OFFLINE, detail: `The server answered with error ${status}.` } : OFFLINE);
}

export type Answered<Result> = { result: Result } | { refusal: ErrorBody };

/** Never rejects: network and HTTP errors are returned as a `refusal`. */
export async function callRest<Result>(
  path: string,
  take: (answer: Response) => Promise<Result>,
  init?: RequestInit,
): Promise<Answered<Result>> {
  try {
    const answer = await fetch(path, init);
    if (answer.ok) return { result: await take(answer) };
    return { refusal: refusalFrom(answer.status, (await answer.json().catch(() => null)) as ErrorBody | null) };
  } catch {
    return { refusal: OFFLINE };
  }
}
