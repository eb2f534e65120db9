import { json } from "@/api/answers";
import { openApiDocument } from "@/api/rest/openapi";

export const GET = () => json(openApiDocument());
