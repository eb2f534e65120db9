import { signIn } from "next-auth/react";
import { OFFLINE } from "@/client/trpc";

/**
 * Signs in, then does a full page load of `next`, so that no data of a previous user stays in memory. Throws an error
 * with a message for the user on failure.
 */
export async function signInAndLoad(email: string, password: string, next: string, code = ""): Promise<void> {
  const answer = await signIn("credentials", { email, password, code, redirect: false }).catch(() => undefined);
  if (!answer) throw new Error(OFFLINE.detail);
  if (answer.error)
    throw new Error(
      answer.error === "CredentialsSignin" ? "The e-mail address or the password is wrong." : answer.error,
    );
  if (answer.url?.includes("csrf=true"))
    throw new Error(
      "The browser did not keep the sign-in's cookie. Allow cookies, and use this server's HTTPS address if it has one.",
    );
  // `next` comes from the URL, so allow only this origin, to prevent an open redirect.
  const target = URL.canParse(next, location.origin) ? new URL(next, location.origin) : undefined;
  location.assign(target?.origin === location.origin ? target.href : "/");
}

/** Signs in after a password was set. The password is saved either way, so a failure just leads to the sign-in page. */
export const signInOrRedirect = (email: string, password: string, next: string) =>
  signInAndLoad(email, password, next).catch(() => location.assign("/signin"));
