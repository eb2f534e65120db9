import anyAscii from "any-ascii";
import type { BankDetails } from "../people/bank-details";
import type { Payer } from "../company/company";
import type { RefusalCode } from "../errors/codes";
import { conflict } from "../errors/errors";

export interface Transfer extends BankDetails {
  /** The payee's position in the run, starting at 1. */
  number: number;
  employeeId: string;
  name: string;
  amount: number;
}

/** The input for generating a bank file. */
export interface Order {
  id: string;
  reference: string;
  /** The run's sequence number within the company. */
  seq: number;
  month: string;
  currency: string;
  createdAt: Date;
  timeZone: string;
  /** The day on which the bank is to pay. */
  date: string;
  payer: Payer;
  transfers: Transfer[];
}

const MAX_NAMED = 20;

/** The reference that appears on the payee's bank statement. */
export const transferId = (runReference: string, payeeNumber: number) => `EXP-${runReference}-${payeeNumber}`;

export const sumOf = (transfers: Transfer[]) => transfers.reduce((sum, { amount }) => sum + amount, 0);

/** Transliterates text to the limited Latin character set that every bank accepts. */
export const bankText = (text: string, most: number) =>
  anyAscii(text.replace(/\p{Extended_Pictographic}/gu, ""))
    .replaceAll("&", "+")
    .replace(/[^A-Za-z\d?:().,'+ -]+/g, " ")
    .replace(/ +/g, " ")
    .trim()
    .slice(0, most)
    .trim();

export function requireCurrency(order: Order, currency: string, format: string): void {
  if (order.currency !== currency)
    throw conflict("wrong_currency", `A ${format} file pays ${currency}, and this run is in ${order.currency}.`);
}

export function requirePayer(payer: Payer, names: Exclude<keyof Payer, "address">[]): void {
  const missing = names.filter((name) => !bankText(payer[name] ?? "", 70));
  if (missing.length === 0) return;
  const fields = Object.fromEntries(missing.map((name) => [name, "Set this in the company's settings."]));
  throw conflict("no_company_account", `An admin has to set the company's ${missing.join(" and ")} first.`, fields);
}

/** Throws a 409 that lists the payees for whom `isAtFault` is true, if there are any. */
export function refuseFor(
  order: Order,
  isAtFault: (transfer: Transfer) => boolean,
  code: RefusalCode,
  fault: string,
  remedy: string,
): void {
  const people = order.transfers.filter(isAtFault);
  if (people.length === 0) return;
  const named = people.slice(0, MAX_NAMED).map(({ name, employeeId }) => `${name} (${employeeId})`);
  const more = people.length > MAX_NAMED ? ` and ${people.length - MAX_NAMED} more` : "";
  const fields = Object.fromEntries(people.map(({ employeeId }) => [employeeId, `${fault}.`]));
  throw conflict(code, `${fault}: ${named.join(", ")}${more}. ${remedy}`, fields);
}

export const MAKE_AGAIN =
  "A run keeps the bank details that it was made with, so cancel this run. Then add theirs or leave them out, and make a new one.";
