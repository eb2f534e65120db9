import type { OAuthConfig } from "next-auth/providers/oauth";
import type { BaseClient, TokenSet } from "openid-client";
import { z } from "zod";
import { settings } from "@/infra/settings";

type Claims = Record<string, unknown> & { sub: string };

/** Some providers write the claim as text or a number, and Microsoft Entra has one of its own. */
const isVerified = (claims: Claims) =>
  [claims.email_verified, claims.xms_edov].some((claim) =>
    /^(true|1)$/i.test(JSON.stringify(claim ?? "").replaceAll('"', "")),
  );

type Validating = BaseClient & { validateIdToken: (tokens: TokenSet, ...checks: unknown[]) => Promise<TokenSet> };

/**
 * The library expects one algorithm, RS256 unless it is told another, and a provider may use any that it lists.
 * So the token is checked by a client that expects the one that it names.
 */
function acceptListedAlgorithms(client: BaseClient): void {
  (client as Validating).validateIdToken = (tokens, ...checks) => {
    const header = Buffer.from(tokens.id_token?.split(".")[0] ?? "", "base64url").toString();
    const { alg } = z.object({ alg: z.string() }).parse(JSON.parse(header));
    const listed = z.array(z.string()).catch(["RS256"]).parse(client.issuer.id_token_signing_alg_values_supported);
    if (alg === "none" || !listed.includes(alg))
      throw new Error(`The ID token is signed with ${alg}, and the provider lists only ${listed.join(", ")}.`);
    const expecting = new client.issuer.Client({ ...client.metadata, id_token_signed_response_alg: alg });
    return (expecting as Validating).validateIdToken(tokens, ...checks);
  };
}

/** None unless it is set up. The user that it gives has an address only if the provider vouches for it. */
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
      token: {
        async request({ client, provider, params, checks }) {
          acceptListedAlgorithms(client);
          return { tokens: await client.callback(provider.callbackUrl, params, checks) };
        },
      },
      userinfo: {
        // A provider may give the address in the ID token or only at its userinfo endpoint. The two are never mixed.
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
