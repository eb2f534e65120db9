import { getOneExpense, patchExpense, deleteExpense } from "@/api/rest/expenses";
import { serve } from "@/api/rest/route";

export const { GET, POST, PUT, PATCH, DELETE } = serve(getOneExpense, patchExpense, deleteExpense);
