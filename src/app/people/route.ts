import { getPeople } from "@/api/rest/people";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getPeople);
