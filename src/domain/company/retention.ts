/** What was paid or rejected before this day has been kept for its years. It is the start of a financial year. */
export function keptSince(today: string, years: number, yearStart: string): string {
  const year = Number(today.slice(0, 4)) - (today.slice(5) < yearStart ? 1 : 0);
  return `${String(year - years).padStart(4, "0")}-${yearStart}`;
}
