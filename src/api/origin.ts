import { settings } from "@/infra/settings";

/** For links in an answer. Without HTTPS a server often goes by several names, and the caller keeps the one it used. */
export function ownOrigin({ headers }: Request): string {
  const { APP_URL } = settings();
  const host = headers.get("host") ?? "";
  const isDirect = !APP_URL.startsWith("https:") && /^[\w.:[\]-]+$/.test(host);
  return isDirect ? `http://${host}` : APP_URL;
}
