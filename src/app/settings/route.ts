import { getCompanySettings, patchCompanySettings } from "@/api/rest/settings";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getCompanySettings, patchCompanySettings);
