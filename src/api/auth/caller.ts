import type { Actor } from "@/domain/people/actor";
import { forbidden, unauthorized } from "@/domain/errors/errors";
import { settings } from "@/infra/settings";
import { actorOfKey } from "@/services/people/api-keys";
import { actorOfSession } from "@/services/sign-in/sessions";
import { countRequest } from "@/services/system/rate-limit";
import { addressOf } from "../headers";
import { sessionIdOf } from "./cookie";

/** Checks Sec-Fetch-Site and Origin, which a page cannot forge. A request with neither is not from a browser. */
function isCrossSite(headers: Headers): boolean {
  const site = headers.get("sec-fetch-site");
  if (site && site !== "same-origin" && site !== "none") return true;
  const origin = headers.get("origin");
  if (!origin || origin === settings().APP_URL) return false;
  return !site && origin.replace(/^https?:\/\//, "") !== headers.get("host");
}

export async function signedInActor(headers: Headers): Promise<Actor | null> {
  const sessionId = await sessionIdOf(headers);
  return sessionId ? actorOfSession(sessionId) : null;
}

/**
 * Authenticates by API key, or else by cookie, and applies the rate limit. Returns null if there is no valid caller.
 */
export async function callerOf({ headers, method }: Request, takesBearer = false): Promise<Actor | null> {
  const bearer = takesBearer ? /^bearer +(.+)/i.exec(headers.get("authorization") ?? "")?.[1] : undefined;
  const key = headers.get("x-api-key") ?? bearer;
  const actor = key ? await actorOfKey(key) : await signedInActor(headers);
  countRequest(actor ? `caller ${actor.key}` : `address ${addressOf(headers)}`);
  // Queued uploads name their user in this header, so they are refused if someone else has signed in since.
  const expectedKey = headers.get("x-chitbook-person");
  if (actor && expectedKey !== null && expectedKey !== encodeURIComponent(actor.key)) return null;
  if (actor && !key && method !== "GET" && method !== "HEAD" && isCrossSite(headers)) {
    throw forbidden("This request came from another site, so it was refused.", "cross_site");
  }
  return actor;
}

export function requireActor(actor: Actor | null): Actor {
  if (!actor) throw unauthorized("Sign in, or send a valid key in the X-API-Key header.");
  return actor;
}
