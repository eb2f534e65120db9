// Sample till receipts, drawn on the spot.
import sharp from "sharp";
import { Pdf } from "@/infra/pictures/pdf";
import { pdf } from "./files";

export function tillPdf({
  shop = "Harbour Lane Cafe",
  day = "02/27/2026",
  time = "12:41",
  number = 48213,
  cents = 1845,
} = {}) {
  const price = (label, amount) => `${label}${(amount / 100).toFixed(2).padStart(32 - label.length)}`;
  const tax = Math.round(cents / 12);
  const head = [shop, "14 Alder Walk", "Portland, OR 97204", "", `${day} ${time}  Receipt ${number}`, ""];
  const goods = [price("Pistachio tart", 450), price("Soup of the day", cents - tax - 450), ""];
  const sums = [price("Subtotal", cents - tax), price("Sales tax", tax), price("TOTAL $", cents)];
  const paid = [price("Cash", 10_000), price("Change", 10_000 - cents), "", "Thank you"];
  return pdf([[...head, ...goods, ...sums, ...paid]]);
}

export async function tillPhoto(details) {
  const page = await Pdf.open(await tillPdf(details), (document) => document.render(1, { width: 900, height: 1200 }));
  return page.jpeg({ quality: 90 }).toBuffer();
}

/** The same paper, as a second try with a worse camera gives it. */
export const takenAgain = (photo) =>
  sharp(photo)
    .resize(700)
    .rotate(92, { background: "#777" })
    .modulate({ brightness: 0.8 })
    .jpeg({ quality: 55 })
    .toBuffer();
