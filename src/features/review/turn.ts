// Client-side checks of who may decide an expense. They only control the UI: the server enforces the rules.
import type { Expense } from "@/domain/expenses/expense";
import { personKey } from "@/domain/people/actor";
import { actsFor, can } from "@/domain/people/permissions";
import type { Viewer } from "@/domain/people/viewer";

const hasConflictOfInterest = (viewer: Viewer, expense: Expense) =>
  expense.employee_id === viewer.employeeId || expense.entered_by === viewer.key;

const waitsForManager = (viewer: Viewer, expense: Expense) =>
  actsFor(viewer).includes(personKey(expense.waiting_for?.employee_id ?? "")) &&
  !hasConflictOfInterest(viewer, expense);

export const waitsFor = (viewer: Viewer, expense: Expense) =>
  expense.waiting_for?.step === "finance" ? can(viewer, "decide:expenses") : waitsForManager(viewer, expense);

export const mayDecide = (viewer: Viewer, expense: Expense) =>
  can(viewer, "decide:expenses")
    ? viewer.allowSelfApproval || !hasConflictOfInterest(viewer, expense)
    : waitsForManager(viewer, expense);
