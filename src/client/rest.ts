import type { ErrorBody } from "@/domain/errors/errors";
import { OFFLINE } from "./trpc";

/** Why a REST call failed. A proxy answers in HTML, and without an answer the status is 0. */
export function refusalFrom(status: number, body: ErrorBody | null): ErrorBody {
  return body ?? (status ? { ...OFFLINE, detail: `The server answered with error ${status}.` } : OFFLINE);
}

export type Answered<Result> = { result: Result } | { refusal: ErrorBody };

/** Never rejects. */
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
