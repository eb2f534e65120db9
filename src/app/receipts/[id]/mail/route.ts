import { getMail } from "@/api/rest/mail";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getMail);
