import { postRatesImport } from "@/api/rest/imports";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(postRatesImport);
