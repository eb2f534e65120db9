import NextAuth, { type NextAuthOptions } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { NextRequest } from "next/server";
import { errorMessage, type Refusal } from "@/domain/errors/errors";
import { log } from "@/infra/log";
import { settings } from "@/infra/settings";
import { explainFailure } from "@/services/errors/failures";
import { SESSION_SECONDS, sessionSecret, signIn, signInVerified, signOut } from "@/services/sign-in/sessions";
import { errorAnswer, json } from "../answers";
import { bounded } from "../body";
import { REQUEST_ID, addressOf } from "../headers";
import { callerOf } from "./caller";
import { usesSecureCookies } from "./cookie";
import { oidcProviders } from "./oidc";

const MAX_FORM_BYTES = 16_384;

const asText = (value: unknown) => (typeof value === "string" ? value : "");

function options(address: string, onFailure: (error: unknown) => null): NextAuthOptions {
  return {
    secret: sessionSecret(),
    useSecureCookies: usesSecureCookies(),
    // Password sign-in needs the JWT strategy. The token's subject is the id of a session row.
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    pages: { signIn: "/signin", error: "/signin" },
    providers: [
      Credentials({
        credentials: { email: {}, password: {}, code: {} },
        authorize: (given) =>
          signIn(asText(given?.email), asText(given?.password), address, asText(given?.code)).catch(onFailure),
      }),
      ...oidcProviders(),
    ],
    callbacks: {
      async signIn({ user, account }) {
        if (account?.provider !== "oidc") return true;
        if (!user.email) return `${settings().APP_URL}/signin?error=Unverified`;
        const session = await signInVerified(user.email).catch(onFailure);
        if (session) Object.assign(user, session);
        return session !== null;
      },
    },
    events: { signOut: ({ token }) => signOut(token.sub ?? "") },
    logger: {
      error(code, about) {
        // Log only the message: the rest of next-auth's metadata may contain tokens.
        const why = errorMessage(about instanceof Error ? about : about.error);
        log().warn({ code, why }, "next-auth refused a request");
      },
    },
  };
}

type Context = { params: Promise<{ nextauth: string[] }> };

export async function handleAuth(request: Request, context: Context): Promise<Response> {
  try {
    const actor = await callerOf(request);
    // next-auth would trust the JWT alone, which stays valid after its session has been revoked.
    if (!actor && (await context.params).nextauth[0] === "session") return json({});

    let failure: Refusal | undefined;
    const onFailure = (error: unknown) => {
      failure = explainFailure(error, request.headers.get(REQUEST_ID));
      return null;
    };
    const limited = new NextRequest(...(await bounded(request, MAX_FORM_BYTES)));
    const response = (await NextAuth(limited, context, options(addressOf(request.headers), onFailure))) as Response;
    if (!failure) return response;
    // next-auth's client reads the reason from `url`.
    const url = `${settings().APP_URL}/signin?error=${encodeURIComponent(failure.message)}`;
    return json({ ...failure.body, url }, failure.status, failure.headers);
  } catch (error) {
    return errorAnswer(request, error);
  }
}
