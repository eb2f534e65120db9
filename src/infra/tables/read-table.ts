import { byDay } from "@/domain/rates/by-day";
import { readPeople } from "@/domain/tables/people-table";
import { checkRates, readRates } from "@/domain/tables/rates-table";
import { ratesInEcbXml } from "./ecb-xml";
import { openTable, type TableFile } from "./sheets";

export async function peopleIn(file: TableFile) {
  const { sheets, note } = await openTable(file);
  const table = readPeople(sheets);
  return { ...table, notes: note ? [note, ...table.notes] : table.notes };
}

export async function ratesIn({ today, ...file }: TableFile & { today: string }) {
  const { sheets, xml } = await openTable(file);
  return byDay(xml ? checkRates(ratesInEcbXml(xml), today) : readRates(sheets, today));
}
