// What pages show before anyone has signed in.
import { settings } from "@/infra/settings";

export const appName = () => settings().APP_NAME;

/** What the sign-in page offers. */
export const waysIn = () => ({
  canReset: settings().SMTP_URL !== undefined,
  secureUrl: settings().APP_URL.startsWith("https:") ? settings().APP_URL : undefined,
  hasSso: settings().OIDC_ISSUER !== undefined,
});
