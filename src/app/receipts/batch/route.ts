import { serve } from "@/api/rest/route";
import { postBatch } from "@/api/rest/uploads";

export const { GET, POST, PUT, PATCH, DELETE } = serve(postBatch);
