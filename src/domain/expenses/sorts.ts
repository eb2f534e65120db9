export const SORTS = ["-created_at", "created_at", "-expense_date", "expense_date", "-amount", "amount"] as const;
export type Sort = (typeof SORTS)[number];
