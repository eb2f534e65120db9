import { getOverview } from "@/api/rest/reports";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getOverview);
