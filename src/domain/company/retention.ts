/**
 * Returns the retention cutoff, which is the start of a financial year.
 * Expenses paid or rejected before it may be purged.
 */
export function retentionCutoff(today: string, years: number, yearStart: string): string {
  const year = Number(today.slice(0, 4)) - (today.slice(5) < yearStart ? 1 : 0);
  return `${String(year - years).padStart(4, "0")}-${yearStart}`;
}
