import type { Address } from "../company/company";
import { isInEea, isInSepa } from "../people/bank-codes";
import { toDecimal } from "../money/money";
import {
  bankText,
  MAKE_AGAIN,
  refuseFor,
  requireCurrency,
  requirePayer,
  sumOf,
  transferId,
  type Order,
  type Transfer,
} from "./bank-file";

const MAX_CENTS = 99_999_999_999;

/** Needs no XML escaping: content is codes, numbers or `bankText`. `path` may be nested, as in "Id/IBAN". */
const element = (path: string, ...content: string[]) =>
  path.split("/").reduceRight((inner, name) => `<${name}>${inner}</${name}>`, content.join(""));

function postalAddress({ street, building, postcode, town, country }: Address): string {
  const parts = {
    StrtNm: bankText(street, 70),
    BldgNb: bankText(building, 16),
    PstCd: bankText(postcode, 16),
    TwnNm: bankText(town, 35),
    Ctry: country,
  };
  return element("PstlAdr", ...Object.entries(parts).map(([name, text]) => text && element(name, text)));
}

/** Banks require the payer's address when the payer's or a payee's account is outside the EEA. */
export const lacksAddress = ({ payer, transfers }: Order) =>
  !payer.address && [payer, ...transfers].some(({ iban }) => iban && !isInEea(iban));

function transaction(order: Order, { number, name, employeeId, amount, iban, bic, account_holder }: Transfer): string {
  const id = transferId(order.reference, number);
  return element(
    "CdtTrfTxInf",
    element("PmtId/EndToEndId", id),
    element("Amt", `<InstdAmt Ccy="EUR">${toDecimal(amount, "EUR")}</InstdAmt>`),
    bic ? element("CdtrAgt/FinInstnId/BICFI", bic) : "",
    element("Cdtr/Nm", bankText(account_holder ?? name, 70) || bankText(employeeId, 70) || id),
    element("CdtrAcct/Id/IBAN", iban ?? ""),
    element("RmtInf/Ustrd", bankText(`Expenses ${order.month} ${id} ${order.payer.company_name}`, 140)),
  );
}

/**
 * Returns the lines of a SEPA credit transfer (pain.001.001.09). Validates first, so a failure leaves no partial file.
 */
export function sepaLines(order: Order): string[] {
  const { id, payer, transfers } = order;
  requireCurrency(order, "EUR", "SEPA");
  refuseFor(order, ({ iban }) => !iban, "no_bank_details", "No IBAN", MAKE_AGAIN);
  refuseFor(
    order,
    ({ iban }) => !isInSepa(iban ?? ""),
    "outside_sepa",
    "A SEPA transfer cannot reach the country of this IBAN",
    "Pay from the payees CSV instead, or give them another account, cancel this run and make a new one.",
  );
  refuseFor(
    order,
    ({ amount }) => amount > MAX_CENTS,
    "amount_too_large",
    "More than one SEPA transfer can carry",
    "Pay this run another way.",
  );
  requirePayer(payer, ["company_name", "iban"]);

  const name = bankText(payer.company_name, 70);
  const sums = element("NbOfTxs", String(transfers.length)) + element("CtrlSum", toDecimal(sumOf(transfers), "EUR"));
  const created = element("CreDtTm", `${order.createdAt.toISOString().slice(0, 19)}Z`);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09"><CstmrCdtTrfInitn>',
    element("GrpHdr", element("MsgId", id), created, sums, element("InitgPty/Nm", name)),
    "<PmtInf>",
    element("PmtInfId", id) + element("PmtMtd", "TRF") + sums + element("PmtTpInf/SvcLvl/Cd", "SEPA"),
    element("ReqdExctnDt/Dt", order.date),
    element("Dbtr", element("Nm", name), payer.address ? postalAddress(payer.address) : "") +
      element("DbtrAcct/Id/IBAN", payer.iban ?? ""),
    element("DbtrAgt/FinInstnId", payer.bic ? element("BICFI", payer.bic) : element("Othr/Id", "NOTPROVIDED")),
    element("ChrgBr", "SLEV"),
    ...transfers.map((transfer) => transaction(order, transfer)),
    "</PmtInf>",
    "</CstmrCdtTrfInitn></Document>",
  ];
}
