import { getPayRunFileNotes } from "@/api/rest/pay-runs";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getPayRunFileNotes);
