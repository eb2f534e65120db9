import { getCompanySettings, patchCompanySettings } from "@/api/rest/company";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getCompanySettings, patchCompanySettings);
