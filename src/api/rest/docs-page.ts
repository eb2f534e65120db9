import { settings } from "@/infra/settings";

const escaped = (text: string) => text.replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Swagger UI, from this server's own files. Its online validator is off. */
export function docsPage(request: Request): Response {
  const nonce = /'nonce-([^']+)'/.exec(request.headers.get("content-security-policy") ?? "")?.[1] ?? "";
  const page = `<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${escaped(settings().APP_NAME)} API</title>
  <link rel="icon" href="/icon.svg">
  <link rel="stylesheet" href="/swagger/swagger-ui.css">
  <link rel="stylesheet" href="/api-docs.css">
  <main id="docs"></main>
  <script nonce="${nonce}" src="/swagger/swagger-ui-bundle.js"></script>
  <script nonce="${nonce}">SwaggerUIBundle({ url: "/openapi.json", dom_id: "#docs", validatorUrl: null });</script>
</html>`;
  return new Response(page, { headers: { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" } });
}
