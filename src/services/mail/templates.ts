import { formatDay, formatMonth } from "@/domain/dates/calendar";
import type { Expense } from "@/domain/expenses/expense";
import { formatMoney } from "@/domain/money/money";
import type { Charge } from "@/domain/statements/statement";
import { counted } from "@/domain/text/text";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { settings } from "@/infra/settings";
import type { MailMessage } from "./outbox";

type Person = MailMessage["to"];

const linkTo = (path: string) => settings().APP_URL + path;

const IF_WRONG = "If you did not expect this, tell finance or another admin at once.";

const madeBy = (by: string) => `${by} made it, and can use it too. ${IF_WRONG}`;

export const invitationMail = (to: Person, link: string, by?: string): MailMessage => ({
  to,
  subject: `Your invitation to ${settings().APP_NAME}`,
  paragraphs: [
    `You can now hand in expense receipts with ${settings().APP_NAME}. Choose a password here:`,
    link,
    `The link works once, within a week.${by ? ` ${madeBy(by)}` : ""}`,
  ],
});

/** `by` is set when someone else made the link, and so can use it too. */
export const resetMail = (to: Person, link: string, by?: string): MailMessage => ({
  to,
  subject: `Reset your ${settings().APP_NAME} password`,
  paragraphs: [
    "Choose a new password here:",
    link,
    `The link works once, within a day. ${by ? madeBy(by) : "If you did not ask for it, do nothing: your password stays as it is."}`,
  ],
});

export const rejectionMail = (to: Person, expense: ExpenseRow, reviewer: string): MailMessage => ({
  to,
  subject: `Expense rejected: ${expense.merchant}`,
  paragraphs: [
    `${reviewer} rejected your expense from ${expense.merchant} of ${formatDay(expense.expenseDate)}, for ${formatMoney(expense.amount, expense.currency)}.`,
    expense.notes ? `The reason: ${expense.notes}` : "No reason was given.",
    `You can correct it and send it again: ${linkTo(`/my?id=${expense.id}`)}`,
  ],
});

export const commentMail = (
  to: Person,
  expense: Expense,
  by: string,
  text: string,
  isSender: boolean,
): MailMessage => ({
  to,
  subject: `A comment on an expense: ${expense.merchant ?? expense.original_filename}`,
  paragraphs: [
    `${by} wrote about ${expense.employee_name}'s expense of ${formatMoney(expense.amount_cents ?? 0, expense.currency)}:`,
    text.replace(/^/gm, "> "),
    `Answer it here: ${linkTo(`${isSender ? "/my" : "/review"}?id=${expense.id}`)}`,
  ],
});

export const paymentMail = (to: Person, amount: string, month: string, account: string | null): MailMessage => ({
  to,
  subject: `Your expenses are paid: ${amount}`,
  paragraphs: [
    `You have been paid ${amount} for your approved expenses up to the end of ${formatMonth(month)}${account ? ` (${account})` : ""}. It can take a few days to arrive.`,
    `See what each expense came to: ${linkTo("/my")}`,
  ],
});

export const returnMail = (to: Person, amount: string): MailMessage => ({
  to,
  subject: `Your payment came back: ${amount}`,
  paragraphs: [
    `The bank sent back the ${amount} for your expenses. The next run pays it again.`,
    `Please check your bank details: ${linkTo("/account")}`,
  ],
});

export const bankChangeMail = (to: Person, account: string | null, by: string): MailMessage => ({
  to,
  subject: "Your bank details were changed",
  paragraphs: [
    `${by} changed the bank details that your expenses are paid to. They are now: ${account ?? "none"}.`,
    `If that is not right, tell finance at once, and correct them here: ${linkTo("/account")}`,
  ],
});

export const addressChangeMail = (to: Person, email: string, by: string): MailMessage => ({
  to,
  subject: "Your e-mail address was changed",
  paragraphs: [`${by} changed the address that you sign in with to ${email}.`, IF_WRONG],
});

export const keyMail = (to: Person, label: string, by: string): MailMessage => ({
  to,
  subject: "An API key was made in your name",
  paragraphs: [`${by} made the API key “${label}”. Whoever has it can do all that you can, in your name.`, IF_WRONG],
});

export const digestMail = (to: Person, waiting: number, oldestDay: string): MailMessage => ({
  to,
  subject: `${counted(waiting, "expense")} to review`,
  paragraphs: [
    `Your review queue holds ${counted(waiting, "expense")}, the oldest since ${formatDay(oldestDay)}.`,
    linkTo("/review"),
  ],
});

export const unusedMailMail = (
  to: Person,
  subject: string,
  reason: string,
  parts: { name: string; reason: string }[],
): MailMessage => ({
  to,
  subject: "Your mail could not be made into an expense",
  paragraphs: [
    `Your mail “${subject}” has arrived. ${reason}`,
    ...parts.slice(0, 10).map((part) => `${part.name}: ${part.reason}`),
    `Attach the receipt as a photo or a PDF, or upload it here: ${linkTo("/upload")}`,
  ],
});

export const senderAddressMail = (to: Person, link: string): MailMessage => ({
  to,
  subject: "Confirm this address for your receipts",
  paragraphs: [
    "Open this link while you are signed in, and receipts from this address will become your drafts:",
    link,
    "It works for a day. If you did not ask for it, do nothing.",
  ],
});

const MAX_LISTED_LINES = 30;

export const missingReceiptsMail = (to: Person, lines: Charge[]): MailMessage => ({
  to,
  subject: `${counted(lines.length, "card purchase")} without a receipt`,
  paragraphs: [
    "Finance has no receipt yet for these purchases with your company card:",
    lines
      .slice(0, MAX_LISTED_LINES)
      .map(
        ({ date, amount, currency, description }) =>
          `- ${formatDay(date)}, ${formatMoney(amount, currency)}, ${description}`,
      )
      .join("\n"),
    `See them all, and add their receipts, here: ${linkTo("/my")}`,
  ],
});
