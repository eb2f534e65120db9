import { getReceipts } from "@/api/rest/expenses";
import { postReceipt } from "@/api/rest/uploads";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getReceipts, postReceipt);
