import { json } from "@/api/answers";
import { openApiDocument } from "@/api/rest/openapi";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve({
  method: "GET",
  respond: () => Promise.resolve(json(openApiDocument())),
});
