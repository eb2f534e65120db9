// Sample invoices in the layouts of several trades. Every name and number is made up.
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";

const FONT = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");

/**
 * Draws a sketch, a row for each line. "|" parts columns, and a line such as "@ 40 300 555r" says where they begin or,
 * with "r", end. A cell after "#" is large and one after "~" small. "v 780" moves down, and "---" turns the page.
 */
export function sketchedPdf(sketch, { size = [595, 842], finish } = {}) {
  const document = new PDFDocument({ size, margin: 0 }).font(FONT);
  let [y, stops] = [44, ["40", "555r"]];
  for (const line of sketch
    .trim()
    .split("\n")
    .map((one) => one.trim())) {
    if (line.startsWith("@ ")) stops = line.split(" ").slice(1);
    else if (line.startsWith("v ")) y = Number(line.slice(2));
    else if (line === "---") [, y] = [document.addPage(), 44];
    else {
      for (const [place, cell] of line.split("|").entries()) {
        const text = cell.trim().replace(/^[#~] /, "");
        document.fontSize(cell.trim().startsWith("# ") ? 16 : cell.trim().startsWith("~ ") ? 7 : 9);
        const x = parseInt(stops[place]) - (stops[place].endsWith("r") ? document.widthOfString(text) : 0);
        document.text(text, x, y, { lineBreak: false });
      }
      y += /(^|\| ?)# /.test(line) ? 24 : 14;
    }
  }
  finish?.(document);
  document.end();
  return buffer(document);
}

const marketplace = (seller, number, item, net, half, total) => `
  @ 40 555r
  | # Tax Invoice
  Sold By: | Billing Address:
  ${seller} | Asha Sample
  Plot 12, Hosur Road | 4 Lake View Street
  Bengaluru, Karnataka 560068 | Bengaluru, Karnataka 560001
  GSTIN: 29AAAAA0000A1Z5 |

  Order Number: 403-5550101 | Invoice Number: ${number}
  Order Date: 02.03.2026 | Invoice Date: 03.03.2026

  @ 40 300r 350r 400r 470r 555r
  Description | Net Amount | Tax Rate | Tax Type | Tax Amount | Total Amount
  ${item} | ₹${net} | 9% | CGST | ₹${half} | ₹${total}
  | | 9% | SGST | ₹${half} |
  TOTAL: | | | | ₹${(2 * half).toFixed(2)} | ₹${total}`;

/** Each has a sketch, and then its merchant, date, total, currency, tax and category. */
export const INVOICES = {
  "an airline's receipt": [`
    # Electronic Ticket Receipt
    Passenger: MS ANNA SAMPLE | Booking reference: QX7L2P
    Ticket number: 999 2400123456 | Date of issue: 04 Mar 2026
    Issued by: Kestrel Airways |

    @ 40 130 260 390 480
    Flight | From | To | Departure | Arrival
    KA 412 | London Heathrow | Oslo | 18 Mar 2026 07:35 | 18 Mar 2026 10:50
    KA 417 | Oslo | London Heathrow | 20 Mar 2026 18:10 | 20 Mar 2026 19:35

    @ 40 555r
    Fare | GBP 214.00
    Air passenger duty | GBP 13.00
    Carrier surcharge | GBP 40.50
    Total | GBP 267.50
    Form of payment: Visa ending 4242
    Checked baggage: 23.00 kg. A change costs GBP 60.00.
    v 790
    ~ Kestrel Airways Ltd, 1 Runway Road, Hounslow TW6 2GW. Registered in England. www.kestrelairways.example`,
    "Kestrel Airways", "2026-03-04", "267.50", "GBP", undefined, "travel"],

  "a hotel's folio, with nothing left to pay": [`
    @ 220
    # JUNIPER COURT HOTEL
    88 Alder Street, Portland, OR 97204
    Tel 503-555-0142

    @ 40 360 555r
    Mr. Ben Sample | Room | 412
    Sample Works Inc. | Arrival | 03/09/26
    12 Mill Road | Departure | 03/11/26
    Austin, TX 78701 | Folio | 88214

    @ 40 120 450r 555r
    Date | Description | Charges | Credits
    03/09/26 | Room charge | 189.00 |
    03/09/26 | Occupancy tax | 21.74 |
    03/10/26 | Room charge | 189.00 |
    03/10/26 | Occupancy tax | 21.74 |
    03/11/26 | Visa | | 421.48
    | Total | 421.48 | 421.48
    | Balance due | | $0.00`,
    "Juniper Court Hotel", "2026-03-11", "421.48", "USD", "43.48", "lodging"],

  "a German hotel's letter, with two rates and a deposit": [`
    v 120
    ~ Hotel Lindenhof GmbH · Seestraße 3 · 18055 Rostock
    Beispiel Software AG
    Frau Clara Muster
    Ringweg 8
    10115 Berlin

    # Rechnung 2026-0412
    Anreise: 09.03.2026 | Datum: 11.03.2026
    Abreise: 11.03.2026 | Zahlbar bis: 25.03.2026

    @ 40 380r 460r 555r
    Leistung | Menge | Einzelpreis | Betrag
    Übernachtung | 2 | 107,00 | 214,00
    Parkplatz | 2 | 11,90 | 23,80
    Gesamtbetrag | | | 237,80 €
    Anzahlung | | | -100,00 €
    Offener Betrag | | | 137,80 €

    MwSt-Satz | Netto | MwSt | Brutto
    7 % | 200,00 | 14,00 | 214,00
    19 % | 20,00 | 3,80 | 23,80
    v 790
    ~ Ostsee Sparkasse · IBAN DE02 1203 0000 0000 2020 51 · USt-IdNr. DE123456789`,
    "Hotel Lindenhof GmbH", "2026-03-11", "237.80", "EUR", "17.80", "lodging"],

  "a rail ticket": [`
    # Justificatif d'achat | Rail Azur
    Voyageur : Denis Exemple
    Commande du 05/03/2026

    Aller le 12/03/2026 à 08:04 Paris Gare de Lyon - Lyon Part-Dieu
    Train 6607, voiture 14, place 52
    Billet 2nde classe | 79,00 €
    Total HT | 71,82 €
    TVA 10 % | 7,18 €
    Total TTC | 79,00 €
    Échangeable jusqu'au 11/03/2026, avec 19,00 € de frais.
    v 790
    ~ Rail Azur SA, 4 rue Verte, 75011 Paris. SIRET 000 000 000 00000. www.railazur.fr`,
    "Rail Azur", "2026-03-05", "79.00", "EUR", "7.18", "travel"],

  "a web shop's, with the buyer first and the seller in the small print": [`
    v 110
    @ 40 300
    Factuuradres | Afleveradres
    Voorbeeld Advies B.V. | Eva Voorbeeld
    Molenstraat 46 | Kade 2
    3500 MJ Utrecht | 3511 AA Utrecht

    # Factuur
    @ 40 170 300 430
    Factuurnummer | Vervaldatum | Factuurdatum | Klantnummer
    20260331 | 30-04-2026 | 31-03-2026 | 55012

    @ 40 400r 555r
    Omschrijving | Aantal | Prijs incl. btw
    Toner zwart | 1 | € 54,45
    Verzendkosten | 1 | € 6,05
    | Totaal excl. btw | € 50,00
    | Btw 21% | € 10,50
    | Totaal | € 60,50
    v 780
    ~ Inktvis Winkel B.V. · Haven 9 · 3011 AA Rotterdam · KvK 00000000 · info@inktviswinkel.nl`,
    "Inktvis Winkel B.V.", "2026-03-31", "60.50", "EUR", "10.50", "supplies"],

  "an order and its small fee invoice, with GST": [
    `${marketplace("Peepal Retail Private Limited", "BLR7-1001", "USB keyboard", "2,000.00", "180.00", "2,360.00")}
    ---
    ${marketplace("Bazaar Seller Services Private Limited", "MKT-7702", "Marketplace fee", "10.00", "0.90", "11.80")}`,
    "Peepal Retail Private Limited", "2026-03-03", "2371.80", "INR", "361.80", "supplies"],

  "an original and its copy": [
    [1, 2].map(() => marketplace("Peepal Retail Private Limited", "BLR7-1001", "USB keyboard", "2,000.00", "180.00", "2,360.00")).join("\n---\n"),
    "Peepal Retail Private Limited", "2026-03-03", "2360.00", "INR", "360.00", "supplies"],

  "software from Ireland, in dollars": [`
    # Invoice
    @ 40 130
    Invoice number | 7C1F-0009
    Date due | April 14, 2026
    Date of issue | March 15, 2026

    @ 40 300
    Cloudberry Labs Limited | Bill to
    2 Grand Canal Square | Sample Works GmbH
    Dublin 2, Ireland | Ringweg 8, 10115 Berlin
    IE VAT IE1234567T | Germany

    # $96.00 USD due April 14, 2026
    @ 40 380r 460r 555r
    Description | Qty | Unit price | Amount
    Team plan, monthly subscription | 8 | $12.00 | $96.00
    Mar 15 – Apr 15, 2026
    | Subtotal | | $96.00
    | VAT (0%, reverse charge) | | $0.00
    | Total | | $96.00
    | Amount due | | $96.00 USD`,
    "Cloudberry Labs Limited", "2026-03-15", "96.00", "USD", "0.00", "software"],

  "an Australian tax invoice that is paid": [`
    @ 40 300 430
    # TAX INVOICE | Invoice Date | Wattle Print Pty Ltd
    | 6 Feb 2026 | 7 Gum Lane
    Sample Works Pty Ltd | Invoice Number | FITZROY VIC 3065
    1 Harbour Road | INV-0231 | AUSTRALIA
    SYDNEY NSW 2000 | ABN | accounts@wattleprint.com.au
    | 12 345 678 901 |

    @ 40 330r 410r 470r 555r
    Description | Quantity | Unit Price | GST | Amount AUD
    Printed envelopes | 2.00 | 150.00 | 10% | 300.00
    | | Subtotal | | 300.00
    | | TOTAL GST 10% | | 30.00
    | | TOTAL AUD | | 330.00
    | | Less Amount Paid | | 330.00
    | | AMOUNT DUE AUD | | 0.00
    Due Date: 20 Feb 2026`,
    "Wattle Print Pty Ltd", "2026-02-06", "330.00", "AUD", "30.00", undefined],

  "a ride": [`
    # Swiftcab | March 7, 2026
    # Thanks for riding, Anna
    # Total | CA$31.75
    Trip fare | CA$24.00
    Booking fee | CA$2.00
    Subtotal | CA$26.00
    HST | CA$3.38
    Tip | CA$2.37
    Payments
    Visa ••••4242 | CA$31.75
    3/8/26 1:12 AM
    Visit swiftcab.com for help with this trip.`,
    "Swiftcab", "2026-03-07", "31.75", "CAD", "3.38", "travel"],

  "a telephone bill, with an earlier balance": [`
    # Larkline Telecom | Account 5550 1234
    PO Box 100, Denver, CO 80202 | Bill date: Mar 2, 2026
    | Payment due: Mar 27, 2026
    Previous balance | $88.10
    Payment received Feb 20, 2026 | -$88.10
    Monthly charges | $70.00
    Taxes and fees | $6.45
    Total amount due | $76.45
    After Mar 27, 2026 pay | $81.45`,
    "Larkline Telecom", "2026-03-02", "76.45", "USD", "6.45", undefined],

  "a credit note": [`
    # Thistle Office Ltd | # Credit Note
    3 Castle Row, Leeds LS1 4AB | Number / date: CN-77 / 17.02.2026
    VAT No. GB 123 4567 89 |
    Returned: desk lamp | £40.00
    VAT at 20% | £8.00
    Total credit | £48.00`,
    "Thistle Office Ltd", "2026-02-17", "-48.00", "GBP", "-8.00", undefined],
}; // prettier-ignore
