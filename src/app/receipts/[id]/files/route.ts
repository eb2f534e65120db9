import { postFile } from "@/api/rest/uploads";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(postFile);
