import { decode } from "next-auth/jwt";
import { settings } from "@/infra/settings";
import { sessionSecret } from "@/services/sign-in/sessions";

export const usesSecureCookies = () => settings().APP_URL.startsWith("https:");

/** Returns the session id from next-auth's cookie, or undefined if the cookie is missing or invalid. */
export async function sessionIdOf(headers: Headers): Promise<string | undefined> {
  const prefix = `${usesSecureCookies() ? "__Secure-" : ""}next-auth.session-token=`;
  const token = headers
    .get("cookie")
    ?.split(/;\s*/)
    .find((cookie) => cookie.startsWith(prefix))
    ?.slice(prefix.length);
  const claims = await decode({ token, secret: sessionSecret() }).catch(() => null);
  return claims?.sub;
}
