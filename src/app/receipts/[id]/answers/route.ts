import { postAnswer } from "@/api/rest/expenses";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(postAnswer);
