// Sample e-invoices and fiscal codes. Every name and number is made up.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import sharp from "sharp";
import { prepareZXingModule, writeBarcode } from "zxing-wasm/writer";

const UBL = "urn:oasis:names:specification:ubl:schema:xsd";

export function ubl({
  root = "Invoice",
  seller = "Müller &amp; S&#246;hne GmbH",
  total = "119.00",
  payable = total,
  head = "",
} = {}) {
  const amount = (name, value, currency = "EUR") => `<b:${name} currencyID="${currency}">${value}</b:${name}>`;
  const party = (name) =>
    `<a:Party><a:PartyLegalEntity><b:RegistrationName>${name}</b:RegistrationName></a:PartyLegalEntity></a:Party>`;
  return `<?xml version="1.0" encoding="UTF-8"?>${head}
<${root} xmlns="${UBL}:${root}-2" xmlns:a="${UBL}:CommonAggregateComponents-2" xmlns:b="${UBL}:CommonBasicComponents-2">
  <b:ID>S-1001</b:ID><b:IssueDate>2026-02-17</b:IssueDate><b:DueDate>2026-03-19</b:DueDate>
  <b:DocumentCurrencyCode>EUR</b:DocumentCurrencyCode>
  <a:AccountingSupplierParty>${party(seller)}</a:AccountingSupplierParty>
  <a:AccountingCustomerParty>${party("Sample Works AG")}</a:AccountingCustomerParty>
  <a:TaxTotal>${amount("TaxAmount", "210.00", "SEK")}</a:TaxTotal>
  <a:TaxTotal>${amount("TaxAmount", "19.00")}</a:TaxTotal>
  <a:LegalMonetaryTotal>${amount("TaxInclusiveAmount", total)}${amount("PayableAmount", payable)}</a:LegalMonetaryTotal>
  <a:${root}Line>${amount("LineExtensionAmount", "100.00")}<a:Item><b:Name><![CDATA[Toner <black>]]></b:Name></a:Item></a:${root}Line>
</${root}>`;
}

export const cii = ({ kind = 380, total = "119.00" } = {}) => `<?xml version="1.0"?>
<rsm:CrossIndustryInvoice xmlns:rsm="urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100" xmlns:ram="urn:ram" xmlns:udt="urn:udt">
  <rsm:ExchangedDocument><ram:ID>S-1001</ram:ID><ram:TypeCode>${kind}</ram:TypeCode>
    <ram:IssueDateTime><udt:DateTimeString format="102">20260217</udt:DateTimeString></ram:IssueDateTime></rsm:ExchangedDocument>
  <rsm:SupplyChainTradeTransaction>
    <ram:ApplicableHeaderTradeAgreement><ram:SellerTradeParty><ram:Name>Müller &amp; Söhne GmbH</ram:Name></ram:SellerTradeParty></ram:ApplicableHeaderTradeAgreement>
    <ram:ApplicableHeaderTradeSettlement><ram:InvoiceCurrencyCode>EUR</ram:InvoiceCurrencyCode>
      <ram:SpecifiedTradeSettlementHeaderMonetarySummation><ram:TaxTotalAmount currencyID="EUR">19</ram:TaxTotalAmount>
        <ram:GrandTotalAmount>${total}</ram:GrandTotalAmount></ram:SpecifiedTradeSettlementHeaderMonetarySummation>
    </ram:ApplicableHeaderTradeSettlement>
  </rsm:SupplyChainTradeTransaction>
</rsm:CrossIndustryInvoice>`;

const wasmBinary = new Uint8Array(
  readFileSync(createRequire(import.meta.url).resolve("zxing-wasm/writer/zxing_writer.wasm")),
).buffer;
prepareZXingModule({ overrides: { wasmBinary } });

export async function qrCode(text) {
  const { svg } = await writeBarcode(text, { format: "QRCode" });
  return sharp(Buffer.from(svg), { density: 400 })
    .resize(300, 300, { kernel: "nearest" })
    .flatten({ background: "white" })
    .png()
    .toBuffer();
}
