// The two syntaxes of the European e-invoice. Factur-X and ZUGFeRD use CII, Peppol uses UBL, and XRechnung either.
import { toDay } from "../dates/calendar";
import { sum } from "../money/arithmetic";
import { isCurrency } from "../money/currencies";
import type { PaperKind } from "./reading";

/** An XML element. Names have no namespace prefix. */
export interface XmlElement {
  name: string;
  text: string;
  attributes: Record<string, string>;
  children: XmlElement[];
}

export interface Party {
  name: string;
  address: string[];
}

/** Amounts are in thousandths, and are negative in a credit note. */
export interface EInvoice {
  number: string;
  kind?: PaperKind;
  refersTo: string[];
  day: string | null;
  currency: string;
  seller: Party;
  buyer: Party;
  lines: { name: string; quantity: string; net: number | null }[];
  taxes: { rate: string; base: number | null; tax: number | null }[];
  tax: number | null;
  /** Includes tax, and is before any prepayment is deducted. */
  total: number;
  payable: number | null;
  notes: string[];
}

/** The UNTDID 1001 document type codes for credit notes. */
const CREDIT_NOTES = ["81", "83", "261", "262", "296", "308", "381", "396", "420", "458", "502", "503", "532"];

const MAX_REFERENCES = 10;

const KINDS: Partial<Record<string, PaperKind>> = { 325: "pro_forma", 384: "correction", 386: "deposit" };

// ZUGFeRD 1 uses different element names, which are listed after the "|".
const CII_TRADE = "SupplyChainTradeTransaction|SpecifiedSupplyChainTradeTransaction";
const CII_HEAD = "ExchangedDocument|HeaderExchangedDocument";
const CII_AGREEMENT = `${CII_TRADE}/ApplicableHeaderTradeAgreement|ApplicableSupplyChainTradeAgreement`;
const CII_SETTLEMENT = `${CII_TRADE}/ApplicableHeaderTradeSettlement|ApplicableSupplyChainTradeSettlement`;
const CII_SUMS = `${CII_SETTLEMENT}/SpecifiedTradeSettlementHeaderMonetarySummation|SpecifiedTradeSettlementMonetarySummation`;

/** The XML path of each value. Of several space-separated paths, the first that has a value wins. */
const CII = {
  number: `${CII_HEAD}/ID`,
  kind: `${CII_HEAD}/TypeCode`,
  refersTo: `${CII_SETTLEMENT}/InvoiceReferencedDocument/IssuerAssignedID`,
  day: `${CII_HEAD}/IssueDateTime/DateTimeString ${CII_HEAD}/IssueDateTime`,
  notes: `${CII_HEAD}/IncludedNote/Content`,
  currency: `${CII_SETTLEMENT}/InvoiceCurrencyCode`,
  seller: `${CII_AGREEMENT}/SellerTradeParty`,
  buyer: `${CII_AGREEMENT}/BuyerTradeParty`,
  name: "Name",
  street: "PostalTradeAddress/LineOne|LineTwo",
  town: "PostalTradeAddress/PostcodeCode|CityName|CountryID",
  taxNumber: "SpecifiedTaxRegistration/ID",
  lines: `${CII_TRADE}/IncludedSupplyChainTradeLineItem`,
  item: "SpecifiedTradeProduct/Name",
  quantity: "SpecifiedLineTradeDelivery|SpecifiedSupplyChainTradeDelivery/BilledQuantity",
  net: "SpecifiedLineTradeSettlement|SpecifiedSupplyChainTradeSettlement/SpecifiedTradeSettlementLineMonetarySummation|SpecifiedTradeSettlementMonetarySummation/LineTotalAmount",
  taxes: `${CII_SETTLEMENT}/ApplicableTradeTax`,
  rate: "RateApplicablePercent|ApplicablePercent",
  base: "BasisAmount",
  taxOfRate: "CalculatedAmount",
  tax: `${CII_SUMS}/TaxTotalAmount`,
  total: `${CII_SUMS}/GrandTotalAmount`,
  payable: `${CII_SUMS}/DuePayableAmount`,
};

const UBL: typeof CII = {
  number: "ID",
  kind: "InvoiceTypeCode",
  refersTo: "BillingReference/InvoiceDocumentReference/ID",
  day: "IssueDate",
  notes: "Note",
  currency: "DocumentCurrencyCode",
  seller: "AccountingSupplierParty/Party",
  buyer: "AccountingCustomerParty/Party",
  name: "PartyLegalEntity/RegistrationName PartyName/Name",
  street: "PostalAddress/StreetName|BuildingNumber|AdditionalStreetName",
  town: "PostalAddress/PostalZone|CityName",
  taxNumber: "PartyTaxScheme/CompanyID",
  lines: "InvoiceLine|CreditNoteLine",
  item: "Item/Name Item/Description",
  quantity: "InvoicedQuantity|CreditedQuantity",
  net: "LineExtensionAmount",
  taxes: "TaxTotal/TaxSubtotal",
  rate: "TaxCategory/Percent Percent",
  base: "TaxableAmount",
  taxOfRate: "TaxAmount",
  tax: "TaxTotal/TaxAmount",
  total: "LegalMonetaryTotal/TaxInclusiveAmount",
  payable: "LegalMonetaryTotal/PayableAmount",
};

const SYNTAXES = new Map([
  ["CrossIndustryInvoice", CII],
  ["CrossIndustryDocument", CII],
  ["Invoice", UBL],
  ["CreditNote", UBL],
]);

const selectPath = (from: XmlElement, path: string) =>
  path
    .split("/")
    .map((step) => step.split("|"))
    .reduce(
      (found, names) => found.flatMap(({ children }) => children.filter(({ name }) => names.includes(name))),
      [from],
    );

function allAt(from: XmlElement | undefined, paths: string): XmlElement[] {
  const found = from ? paths.split(" ").flatMap((path) => selectPath(from, path)) : [];
  return found.filter(({ text, children }) => text || children.length > 0);
}

const textsAt = (from: XmlElement | undefined, paths: string) => allAt(from, paths).map(({ text }) => text);
const textAt = (from: XmlElement | undefined, paths: string) => textsAt(from, paths)[0] ?? "";

/** Returns null if the XML is neither CII nor UBL, or lacks a total or a currency. */
export function eInvoiceIn(top: XmlElement): EInvoice | null {
  // Peppol wraps an invoice in an envelope element.
  const root = [top, ...top.children].find(({ name }) => SYNTAXES.has(name));
  const at = root && SYNTAXES.get(root.name);
  if (!at) return null;
  const currency = (
    textAt(root, at.currency) ||
    (allAt(root, at.payable)[0]?.attributes.currencyID ?? "")
  ).toUpperCase();
  // Some senders also make a credit note's amounts negative. Negating them again would turn it into a purchase.
  const isCredit = root.name === "CreditNote" || CREDIT_NOTES.includes(textAt(root, at.kind));
  const sign = isCredit && !(textAt(root, at.total) || textAt(root, at.payable)).startsWith("-") ? -1 : 1;
  // The tax is often given a second time, in the currency of the seller's tax office.
  function amountAt(from: XmlElement | undefined, path: string): number | null {
    const text = allAt(from, path).find(
      ({ attributes }) => (attributes.currencyID ?? currency).toUpperCase() === currency,
    )?.text;
    return text && /^[+-]?(?:\d{1,12}(?:\.\d*)?|\.\d+)$/.test(text) ? sign * Math.round(Number(text) * 1000) : null;
  }
  const partyAt = (path: string): Party => {
    const [party] = allAt(root, path);
    const address = [at.street, at.town, at.taxNumber].map((part) => textsAt(party, part).join(" "));
    return { name: textAt(party, at.name), address: address.filter(Boolean) };
  };

  const payable = amountAt(root, at.payable);
  const total = amountAt(root, at.total) ?? payable;
  if (total === null || !isCurrency(currency)) return null;
  const [, year, month, day] = /^(\d{4})-?(\d\d)-?(\d\d)/.exec(textsAt(root, at.day).join("")) ?? [];
  const taxes = allAt(root, at.taxes).map((one) => ({
    rate: textAt(one, at.rate),
    base: amountAt(one, at.base),
    tax: amountAt(one, at.taxOfRate),
  }));
  return {
    number: textAt(root, at.number),
    kind: KINDS[textAt(root, at.kind)],
    refersTo: textsAt(root, at.refersTo).slice(0, MAX_REFERENCES),
    day: year ? toDay(Number(year), Number(month), Number(day)) : null,
    currency,
    seller: partyAt(at.seller),
    buyer: partyAt(at.buyer),
    lines: allAt(root, at.lines).map((line) => ({
      name: textAt(line, at.item),
      quantity: textAt(line, at.quantity),
      net: amountAt(line, at.net),
    })),
    taxes,
    tax: amountAt(root, at.tax) ?? (taxes.length > 0 ? sum(taxes.map(({ tax }) => tax ?? 0)) : null),
    total,
    payable,
    notes: textsAt(root, at.notes),
  };
}
