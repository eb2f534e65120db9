import { bankDetailsSchema, NO_BANK_DETAILS, type BankDetails } from "@/domain/people/bank-details";
import { decrypt } from "./secret";

/** The owner's key is authenticated with the ciphertext, so copying it to another row cannot divert a payment. */
export const openBankDetails = (sealed: string | null, key: string): BankDetails =>
  sealed ? bankDetailsSchema.parse(JSON.parse(decrypt(sealed, `person ${key}`))) : NO_BANK_DETAILS;
