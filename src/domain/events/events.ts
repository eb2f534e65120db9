/** A domain event, which triggers mail and informs other systems. `id` is the expense's or the pay run's. */
export type CompanyEvent =
  | { type: "expense.submitted" | "expense.approved" | "expense.paid"; id: string }
  | { type: "expense.rejected"; id: string; by: string }
  | { type: "pay_run.created" | "pay_run.paid" | "pay_run.cancelled"; id: string }
  | { type: "pay_run.returned"; id: string; payeeNumber: number };
