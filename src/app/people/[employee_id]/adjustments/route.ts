import { getAdjustments, postAdjustment } from "@/api/rest/balances";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getAdjustments, postAdjustment);
