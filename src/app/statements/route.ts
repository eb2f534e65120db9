import { getStatements, postStatement } from "@/api/rest/cards";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getStatements, postStatement);
