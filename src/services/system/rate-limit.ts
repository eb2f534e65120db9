import { tooMany } from "@/domain/errors/errors";
import { settings } from "@/infra/settings";
import { shared } from "@/infra/shared";

const MINUTE = 60_000;

/** Counts a request in its caller's one-minute window, which starts with their first request. */
export function countRequest(caller: string, now = Date.now()): void {
  const limit = settings().RATE_LIMIT;
  if (limit === 0) return;
  const windows = shared("rate-limit", () => new Map<string, { endsAt: number; count: number }>());
  // A Map keeps insertion order, so expired windows come first.
  for (const [name, { endsAt }] of windows) {
    if (endsAt > now) break;
    windows.delete(name);
  }
  const current = windows.get(caller) ?? { endsAt: now + MINUTE, count: 0 };
  windows.set(caller, current);
  if (++current.count > limit)
    throw tooMany(`Over ${limit} requests in a minute. Slow down.`, (current.endsAt - now) / 1000);
}
