import { groupBy } from "@/domain/lists/group-by";
import type { StoredWarning, WarningDetail } from "@/domain/pay-runs/warnings";
import { isInSepa } from "@/domain/people/bank-codes";
import type { BankDetails } from "@/domain/people/bank-details";
import { openBankDetails } from "@/infra/bank-details";
import { mapInSlices } from "@/infra/slices";
import type { Contents } from "./plan";

/** Banks ignore leading zeros in an account number. */
const accountsOf = ({ iban, routing_number: routing, account_number: number }: BankDetails) =>
  [iban, number && `${routing} ${number.replace(/^0+/, "")}`].filter((account) => account !== null);

const hasPayableAccount = ({ iban, account_number }: BankDetails, currency: string) =>
  currency === "EUR" ? isInSepa(iban ?? "") : currency !== "USD" || account_number !== null;

/** Accounts are compared across all people, because the other holder of a shared account may not be in this run. */
export async function payeeWarnings({ people, payees, currency }: Contents): Promise<StoredWarning[]> {
  const banked = await mapInSlices(people, (person) => ({
    person,
    bank: openBankDetails(person.bankDetails, person.key),
  }));
  const holders = groupBy(
    banked.flatMap(({ person, bank }) => accountsOf(bank).map((account) => ({ account, person }))),
    ({ account }) => account,
  );
  const paid = new Set(payees.filter(({ total }) => total > 0n).map(({ personKey }) => personKey));
  return banked
    .filter(({ person }) => paid.has(person.key))
    .flatMap(({ person, bank }) => {
      const details: WarningDetail[] = [];
      const accounts = accountsOf(bank);
      const [other] = accounts.flatMap(
        (account) => holders.get(account)?.find((holder) => holder.person !== person)?.person ?? [],
      );
      if (accounts.length > 0 && (person.bankChangedAt || person.bankEnteredBy))
        details.push({ kind: "account_changed", by: person.bankEnteredBy });
      if (other) details.push({ kind: "shared_account", other: `${other.name} (${other.employeeId})` });
      if (!hasPayableAccount(bank, currency)) details.push({ kind: "no_account" });
      if (!person.active) details.push({ kind: "inactive" });
      return details.map((cause) => ({ employee_id: person.employeeId, cause }));
    });
}
