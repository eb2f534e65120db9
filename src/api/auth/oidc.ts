import type { OAuthConfig } from "next-auth/providers/oauth";
import { settings } from "@/infra/settings";

type Claims = Record<string, unknown> & { sub: string };

/** Some providers write the claim as text, and Microsoft Entra has one of its own. */
const isVerified = ({ email_verified: verified, xms_edov: byEntra }: Claims) =>
  verified === true || verified === "true" || byEntra === true;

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
