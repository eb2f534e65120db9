import { bankDetailsSchema, NO_BANK_DETAILS, type BankDetails } from "@/domain/people/bank-details";
import { decrypt } from "./secret";

/** Details are bound to their owner, so that copying them to another row in the database does not divert a payment. */
export const openBankDetails = (sealed: string | null, key: string): BankDetails =>
  sealed ? bankDetailsSchema.parse(JSON.parse(decrypt(sealed, `person ${key}`))) : NO_BANK_DETAILS;
