import type { OAuthConfig, TokenEndpointHandler } from "next-auth/providers/oauth";
import { z } from "zod";
import { settings } from "@/infra/settings";

type Claims = Record<string, unknown> & { sub: string };

/** Some providers send `email_verified` as a string or a number, and Microsoft Entra sends `xms_edov` instead. */
const isVerified = (claims: Claims) =>
  [claims.email_verified, claims.xms_edov].some((claim) =>
    /^(true|1)$/i.test(JSON.stringify(claim ?? "").replaceAll('"', "")),
  );

type Callback = Parameters<NonNullable<TokenEndpointHandler["request"]>>[0];

/**
 * Returns a client that expects the token's algorithm. openid-client accepts only one (RS256 by default), but a
 * provider may sign with any that it lists.
 */
function clientExpecting(idToken: string, client: Callback["client"]) {
  const header = Buffer.from(idToken.split(".")[0] ?? "", "base64url").toString();
  const { alg } = z.object({ alg: z.string() }).parse(JSON.parse(header));
  const listed = z.array(z.string()).catch(["RS256"]).parse(client.issuer.id_token_signing_alg_values_supported);
  if (alg === "none" || !listed.includes(alg))
    throw new Error(`The ID token is signed with ${alg}, and the provider lists only ${listed.join(", ")}.`);
  return new client.issuer.Client({ ...client.metadata, id_token_signed_response_alg: alg });
}

/** Splits openid-client's `callback` into three steps, so that the ID token's algorithm is known before validation. */
async function exchangeCode({ client, provider, params, checks }: Callback) {
  const { state, nonce, code_verifier } = z
    .object({ state: z.string(), nonce: z.string(), code_verifier: z.string() })
    .parse(checks);
  const redirect_uri = provider.callbackUrl;
  // Without a code, this checks only the state, the issuer and any error.
  const { code, ...response } = params;
  await client.callback(redirect_uri, response, { state });
  const tokens = await client.grant({ grant_type: "authorization_code", code, redirect_uri, code_verifier });
  const { id_token } = tokens;
  if (!id_token) throw new Error("The provider gave no ID token.");
  await clientExpecting(id_token, client).callback(redirect_uri, { id_token }, { nonce, response_type: "id_token" });
  return { tokens };
}

/** Returns no provider unless OIDC is configured. The profile has an email only if the provider has verified it. */
export function oidcProviders(): OAuthConfig<Claims>[] {
  const { OIDC_ISSUER, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: clientSecret } = settings();
  if (!OIDC_ISSUER) return [];
  return [
    {
      id: "oidc",
      name: "Single sign-on",
      type: "oauth",
      clientId,
      clientSecret,
      wellKnown: `${OIDC_ISSUER.replace(/\/+$/, "")}/.well-known/openid-configuration`,
      authorization: { params: { scope: "openid email" } },
      idToken: true,
      checks: ["pkce", "state", "nonce"],
      httpOptions: { timeout: 10_000 },
      token: { request: exchangeCode },
      userinfo: {
        // The email may be in the ID token or only at the userinfo endpoint. Take it and its verified flag from one
        // source.
        request({ client, tokens }) {
          const set = tokens as Exclude<Parameters<typeof client.userinfo>[0], string>;
          const claims = set.claims();
          return claims.email && ("email_verified" in claims || "xms_edov" in claims) ? claims : client.userinfo(set);
        },
      },
      profile: (claims) => ({
        id: claims.sub,
        email: isVerified(claims) && typeof claims.email === "string" ? claims.email : null,
      }),
    },
  ];
}
