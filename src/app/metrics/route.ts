import { getMetrics } from "@/api/rest/health";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getMetrics);
