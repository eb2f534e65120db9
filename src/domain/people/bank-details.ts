import { z } from "zod";
import { isBic, isIban, isRoutingNumber } from "./bank-codes";
import { invalid } from "../errors/errors";
import * as field from "../text/fields";
import { changesBetween, type ChangesTo } from "../history/history";
import { masked, toAsciiForms } from "../text/text";

/** A bank code, accepted in any case and with spaces or dashes. A blank value clears it. */
export const bankCode = (isValid: (code: string) => boolean, why: string) =>
  z
    .string("This must be text.")
    .max(60, why)
    .overwrite((typed) =>
      toAsciiForms(typed)
        .replace(/[\s-]/g, "")
        .toUpperCase()
        .replace(/^IBAN:?/, ""),
    )
    .refine((value) => value === "" || isValid(value), why)
    .transform((value) => value || null)
    .nullable();

export const bankFields = {
  iban: bankCode(isIban, "This is not a valid IBAN. Check it for a mistyped or missing character."),
  bic: bankCode(isBic, "A BIC has 8 or 11 letters and digits."),
  routing_number: bankCode(isRoutingNumber, "This is not a valid routing number: nine digits, the last a check digit."),
  account_number: bankCode(
    (code) => /^(?=.{3,17}$)[A-Z]?\d+[A-Z]?\d*$/.test(code),
    "An account number has 3 to 17 digits.",
  ),
  account_type: field.oneOf(["checking", "savings"]).nullable(),
  account_holder: field
    .line("account holder", 120)
    .or(z.literal("").transform(() => null))
    .nullable(),
};

const storedCode = z.string().nullable();

/** Checks only the shape, so that stricter input validation never makes stored details unreadable. */
export const bankDetailsSchema = z.object({
  iban: storedCode,
  bic: storedCode,
  routing_number: storedCode,
  account_number: storedCode,
  account_type: bankFields.account_type,
  /** The name on the account, if it differs from the person's own. */
  account_holder: storedCode.default(null),
});
export type BankDetails = z.infer<typeof bankDetailsSchema>;

export const NO_BANK_DETAILS: BankDetails = {
  iban: null,
  bic: null,
  routing_number: null,
  account_number: null,
  account_type: null,
  account_holder: null,
};

export const bankChangeSchema = z.object(bankFields).partial();
export type BankChange = z.infer<typeof bankChangeSchema>;

/**
 * An omitted field keeps its value, except that a new IBAN clears the BIC: the old bank's BIC would
 * misroute the payment.
 */
export function withChange<Holder extends Pick<BankDetails, "iban" | "bic">>(
  before: Holder,
  change: Partial<Holder>,
): Holder {
  const after = { ...before, ...Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined)) };
  return after.iban !== before.iban && change.bic === undefined ? { ...after, bic: null } : after;
}

export function changedBankDetails(before: BankDetails, change: BankChange): BankDetails {
  const after = withChange(before, change);
  if (after.bic && !after.iban) throw invalid({ iban: "A BIC needs its IBAN." });
  if (after.routing_number && !after.account_number)
    throw invalid({ account_number: "A routing number needs its account number." });
  if (after.account_number && !after.routing_number)
    throw invalid({ routing_number: "An account number needs its routing number." });
  return { ...after, account_type: after.account_number ? (after.account_type ?? "checking") : null };
}

export const maskedBankDetails = (details: BankDetails): BankDetails => ({
  ...details,
  iban: details.iban && masked(details.iban),
  routing_number: details.routing_number && masked(details.routing_number),
  account_number: details.account_number && masked(details.account_number),
});

/** Compares before masking, since two different accounts may end in the same digits. */
export function bankChanges(before: BankDetails, after: BankDetails): ChangesTo<BankDetails> {
  const from = maskedBankDetails(before);
  const to = maskedBankDetails(after);
  const names = Object.keys(changesBetween(before, after)) as (keyof BankDetails)[];
  return Object.fromEntries(names.map((name) => [name, { from: from[name], to: to[name] }]));
}

/**
 * Returns a masked summary of the accounts, or null if there are none.
 * With `currency`, lists only those that its bank file can pay.
 */
export function accountInShort({ iban, account_number: number }: BankDetails, currency?: string): string | null {
  const accounts = [
    currency !== "USD" && iban && `IBAN ${masked(iban)}`,
    currency !== "EUR" && number && `Account ${masked(number)}`,
  ];
  return accounts.filter(Boolean).join(", ") || null;
}
