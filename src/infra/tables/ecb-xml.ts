import { XMLParser, XMLValidator } from "fast-xml-parser";
import { z } from "zod";
import { isCurrency } from "@/domain/money/currencies";
import type { WrittenRate } from "@/domain/tables/rates-table";
import { badTable } from "@/domain/tables/table";

const day = z.object({ time: z.string(), Cube: z.array(z.object({ currency: z.string(), rate: z.string() })) });
const envelope = z.object({ Envelope: z.object({ Cube: z.array(z.object({ Cube: z.array(day) })) }) });

/** Parses the ECB's XML rates. Each day's position serves as the row number in error messages. */
export function ratesInEcbXml(xml: string): WrittenRate[] {
  const check = XMLValidator.validate(xml);
  if (check !== true) throw badTable(`This XML is damaged or cut short, at line ${check.err.line}.`);
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "",
    removeNSPrefix: true,
    processEntities: false,
    isArray: (name) => name === "Cube",
  });
  const days = envelope.safeParse(parser.parse(xml)).data?.Envelope.Cube.flatMap(({ Cube }) => Cube);
  if (!days) throw badTable("This XML is not the ECB's list of reference rates.");
  return days.flatMap(({ time: date, Cube: rates }, index) =>
    rates
      .filter(({ currency }) => isCurrency(currency))
      .map(({ currency: quote, rate }) => ({ row: index + 1, column: quote, date, base: "EUR", quote, rate })),
  );
}
