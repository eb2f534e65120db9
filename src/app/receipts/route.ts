import { getExpenses } from "@/api/rest/expenses";
import { postExpense } from "@/api/rest/uploads";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getExpenses, postExpense);
