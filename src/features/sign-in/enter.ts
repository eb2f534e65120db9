import { signIn } from "next-auth/react";
import { OFFLINE } from "@/client/trpc";

/** Signs in and loads `next` afresh, so that nothing of an earlier person stays in memory. Throws why it could not. */
export async function enter(email: string, password: string, next: string, code = ""): Promise<void> {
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
  // `next` comes from the address, so it may point anywhere.
  const target = URL.canParse(next, location.origin) ? new URL(next, location.origin) : undefined;
  location.assign(target?.origin === location.origin ? target.href : "/");
}

/** After a password was set: that has worked even if signing in with it does not. */
export const enterOrAsk = (email: string, password: string, next: string) =>
  enter(email, password, next).catch(() => location.assign("/signin"));
