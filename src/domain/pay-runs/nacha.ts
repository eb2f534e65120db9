import { clockIn } from "../dates/calendar";
import { conflict } from "../errors/errors";
import {
  MAKE_AGAIN,
  bankText,
  refuseFor,
  requireCurrency,
  requirePayer,
  sumOf,
  type Order,
  type Transfer,
} from "./bank-file";

const RECORD_LENGTH = 94;
const BLOCK = 10;
const CREDITS_ONLY = "220";
const CREDIT_CODES = { checking: "22", savings: "32" };
const MAX_ENTRY_CENTS = 9_999_999_999;
const MAX_FILE_CENTS = 999_999_999_999;
/** The file ID modifier distinguishes files created on the same day. */
const MODIFIERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

const text = (value: string, width: number) => bankText(value, width).toUpperCase().padEnd(width);
const number = (value: number, width: number) => String(value).padStart(width, "0");
const shortDate = (iso: string) => iso.slice(2, 10).replaceAll("-", "");

const entry = (transfer: Transfer, bank: string, place: number) =>
  [
    "6",
    CREDIT_CODES[transfer.account_type ?? "checking"],
    transfer.routing_number,
    text(transfer.account_number ?? "", 17),
    number(transfer.amount, 10),
    text(transfer.employeeId, 15),
    text(bankText(transfer.account_holder ?? transfer.name, 22) || transfer.employeeId, 22),
    "  0", // No discretionary data, no addenda.
    bank + number(place + 1, 7),
  ].join("");

/** Returns one PPD batch of credits, with no offsetting debit. Validates first, so a failure leaves no partial file. */
export function nachaLines(order: Order): string[] {
  const { payer, transfers } = order;
  requireCurrency(order, "USD", "NACHA");
  refuseFor(
    order,
    ({ account_number }) => !account_number,
    "no_bank_details",
    "No routing and account number",
    MAKE_AGAIN,
  );
  refuseFor(
    order,
    ({ amount }) => amount > MAX_ENTRY_CENTS,
    "amount_too_large",
    "More than one ACH entry can carry",
    "Pay this run another way.",
  );
  if (sumOf(transfers) > MAX_FILE_CENTS)
    throw conflict("amount_too_large", "This run's total is more than a NACHA file can carry.");
  requirePayer(payer, ["company_name", "routing_number", "company_id"]);

  const routing = payer.routing_number ?? "";
  const given = payer.company_id ?? "";
  // By convention, a nine-digit tax id is prefixed with 1.
  const companyId = /^\d{9}$/.test(given) ? `1${given}` : given.padEnd(10);
  const bank = routing.slice(0, 8);
  const batch = bank + number(order.seq, 7);
  const created = clockIn(order.createdAt, order.timeZone);
  const hash = transfers.reduce((sum, { routing_number }) => sum + Number(routing_number?.slice(0, 8)), 0) % 1e10;
  const sums = number(hash, 10) + number(0, 12) + number(sumOf(transfers), 12);
  const blocks = Math.ceil((transfers.length + 4) / BLOCK);

  const fileHeader = [
    `101 ${routing}`,
    (payer.immediate_origin ?? companyId.trim()).padStart(10),
    shortDate(created) + created.slice(11, 16).replace(":", ""),
    MODIFIERS[(order.seq - 1) % MODIFIERS.length],
    number(RECORD_LENGTH, 3) + number(BLOCK, 2) + "1",
    text("", 23), // The bank's name is optional.
    text(payer.company_name, 23),
    text(order.id, 8),
  ];
  const batchHeader = [
    `5${CREDITS_ONLY}`,
    text(payer.company_name, 16),
    text(order.reference, 20),
    `${companyId}PPD${text("EXPENSES", 10)}`,
    text(shortDate(order.month), 6),
    shortDate(order.date),
    "   1", // The ACH operator fills in the settlement date.
    batch,
  ];
  const records = [
    fileHeader.join(""),
    batchHeader.join(""),
    ...transfers.map((transfer, place) => entry(transfer, bank, place)),
    `8${CREDITS_ONLY}${number(transfers.length, 6)}${sums}${companyId}${text("", 25)}${batch}`,
    `9${number(1, 6)}${number(blocks, 6)}${number(transfers.length, 8)}${sums}${text("", 39)}`,
  ];
  return [...records, ...Array<string>(blocks * BLOCK - records.length).fill("9".repeat(RECORD_LENGTH))];
}
