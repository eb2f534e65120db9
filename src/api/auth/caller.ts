import type { Actor } from "@/domain/people/actor";
import { forbidden, unauthorized } from "@/domain/errors/errors";
import { settings } from "@/infra/settings";
import { actorOfKey } from "@/services/people/api-keys";
import { actorOfSession } from "@/services/sign-in/sessions";
import { countRequest } from "@/services/system/rate-limit";
import { addressOf } from "../headers";
import { sessionIdOf } from "./cookie";

/** Browsers state where a request comes from, and a page cannot change that. A client that states nothing is no browser. */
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

/** Who sends this request, by key or else by cookie; null for nobody. Counts it against their rate limit. */
export async function callerOf({ headers, method }: Request, takesBearer = false): Promise<Actor | null> {
  const bearer = takesBearer ? /^bearer +(.+)/i.exec(headers.get("authorization") ?? "")?.[1] : undefined;
  const key = headers.get("x-api-key") ?? bearer;
  const actor = key ? await actorOfKey(key) : await signedInActor(headers);
  countRequest(actor ? `caller ${actor.key}` : `address ${addressOf(headers)}`);
  // What waited on a phone names its person, and must not go up under whoever has signed in since.
  const meant = headers.get("x-chitbook-person");
  if (actor && meant !== null && meant !== encodeURIComponent(actor.key)) return null;
  if (actor && !key && method !== "GET" && method !== "HEAD" && isCrossSite(headers)) {
    throw forbidden("This request came from another site, so it was refused.", "cross_site");
  }
  return actor;
}

export function requireActor(actor: Actor | null): Actor {
  if (!actor) throw unauthorized("Sign in, or send a valid key in the X-API-Key header.");
  return actor;
}
