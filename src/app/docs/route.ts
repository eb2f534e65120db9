import { docsPage } from "@/api/rest/docs-page";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve({
  method: "GET",
  respond: (request) => Promise.resolve(docsPage(request)),
});
