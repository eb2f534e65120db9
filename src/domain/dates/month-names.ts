import { fold } from "../text/text";

// English, German, French, Spanish, Italian, Portuguese, Dutch and the Scandinavian languages, without accents.
const NAMES = [
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz maerz mrz mars marzo marco maart mrt marts",
  "april avril abril aprile",
  "may mai mayo maggio maio mei maj",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus augusti",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro desember",
].map((names) => names.split(" "));

/**
 * Returns 1 to 12 for a month's name or a prefix of at least three letters.
 * Returns null if it is unknown or ambiguous ("jui").
 */
export function monthByName(word: string): number | null {
  const start = fold(word);
  if (start.length < 3) return null;
  const fitting = NAMES.flatMap((names, index) => (names.some((name) => name.startsWith(start)) ? [index + 1] : []));
  return fitting.length === 1 ? (fitting[0] ?? null) : null;
}
