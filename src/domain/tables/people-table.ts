import { z } from "zod";
import { personKey } from "../people/actor";
import { bankFields, type BankChange } from "../people/bank-details";
import { fieldErrorsOf } from "../text/fields";
import { newPersonSchema } from "../people/person";
import { toAsciiForms } from "../text/text";
import { badTable, findTable, noHeader, type CellError, type Sheet } from "./table";

const MAX_PEOPLE_ROWS = 20_000;

const HEADERS = {
  employee_id: "id empid employeeno employeenumber staffid staffno personnelnumber",
  name: "fullname employeename",
  email: "emailaddress mail workemail",
  role: "",
  manager: "managerid manageremployeeid manageremail linemanager supervisor supervisorid reportsto",
  iban: "",
  bic: "swift swiftcode biccode bicswift swiftbic",
  routing_number: "routing routingno aba abanumber abaroutingnumber",
  account_number: "accountno bankaccountnumber",
  account_type: "",
  account_holder: "accountholdername accountname beneficiary beneficiaryname",
};
const REQUIRED: (keyof typeof HEADERS)[] = ["employee_id", "name", "email"];

const rowSchema = newPersonSchema.partial({ role: true }).extend(z.object(bankFields).partial().shape);

export interface ImportedPerson extends Pick<z.infer<typeof rowSchema>, "employee_id" | "name" | "email" | "role"> {
  row: number;
  /** An employee id, an e-mail address or a name. */
  manager?: string;
  bank: BankChange;
}

export interface PeopleTable {
  people: ImportedPerson[];
  errors: CellError[];
  notes: string[];
}

const SCIENTIFIC_NOTATION = /^\d([.,]\d+)?e\+\d+$/i;

/** A spreadsheet treats a code as a number, and adds separators or decimals to it. */
const asDigits = (cell: string) =>
  toAsciiForms(cell)
    // An exponent is harmless only where every digit is still written.
    .replace(/^(\d)[.,](\d+)e\+(\d+)$/i, (all, first: string, rest: string, power: string) =>
      rest.length === Number(power) && rest.length < 15 ? first + rest : all,
    )
    .replace(/^(\d+)[.,]00?$/, "$1")
    .replace(/^\d{1,3}([.,']\d{3})+$/, (all) => all.replace(/\D/g, ""));

/** An empty optional cell changes nothing. */
export function readPeople(sheets: Sheet[]): PeopleTable {
  const table = findTable(sheets, HEADERS, REQUIRED);
  if (!table) throw noHeader(sheets, HEADERS, REQUIRED);
  if (table.rows.length > MAX_PEOPLE_ROWS) throw badTable(`Import at most ${MAX_PEOPLE_ROWS} people at once.`);

  const { errors } = table;
  const people: ImportedPerson[] = [];
  const seen = new Map<string, number>();
  const padded: number[] = [];
  for (const { row, cells } of table.rows) {
    const routing = asDigits(cells.routing_number);
    if (/^\d{7,8}$/.test(routing)) padded.push(row);
    const typed = {
      ...cells,
      email: cells.email.replace(/^mailto:|^.*<(.+)>$/i, "$1"),
      role: cells.role.toLowerCase(),
      account_type: cells.account_type.toLowerCase(),
      routing_number: /^\d{7,8}$/.test(routing) ? routing.padStart(9, "0") : routing,
      account_number: asDigits(cells.account_number),
    };
    const result = rowSchema.safeParse(Object.fromEntries(Object.entries(typed).filter(([, cell]) => cell !== "")));
    const faults = result.error ? fieldErrorsOf(result.error) : {};
    for (const [column, value] of [
      ["employee_id", personKey(typed.employee_id)],
      ["email", typed.email.toLowerCase()],
    ] as const) {
      const earlier = seen.get(`${column} ${value}`);
      if (earlier && value) faults[column] = `${typed[column]} is in row ${earlier} too.`;
      else seen.set(`${column} ${value}`, row);
    }
    for (const column of ["employee_id", "account_number", "routing_number"] as const) {
      if (SCIENTIFIC_NOTATION.test(typed[column]))
        faults[column] = `The spreadsheet cut this to ${cells[column]}. Format the column as text, and type it again.`;
    }
    errors.push(...Object.entries(faults).map(([column, why]) => ({ row, column, why })));
    if (!result.success || Object.keys(faults).length > 0) continue;
    const { employee_id, name, email, role, ...bank } = result.data;
    people.push({ row, employee_id, name, email, role, bank, manager: cells.manager || undefined });
  }

  const notes = [];
  if (table.unused.length > 0) notes.push(`These columns are not used: ${table.unused.join(", ")}.`);
  if (padded.length > 0) {
    notes.push(
      `A routing number's leading zero was put back, first in row ${padded[0]}. Check that no account number lost one: that cannot be detected.`,
    );
  }
  return { people, errors, notes };
}
