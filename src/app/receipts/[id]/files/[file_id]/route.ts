import { getOneFile, deleteFile } from "@/api/rest/files";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getOneFile, deleteFile);
