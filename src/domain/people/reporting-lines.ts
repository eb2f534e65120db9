/** Returns the cycle of managers that starts and ends at `key`, or null if `key` is not in a cycle. */
export function findManagerCycle(key: string, managerOf: (key: string) => string | null | undefined): string[] | null {
  const line = new Set([key]);
  for (let above = managerOf(key); above; above = managerOf(above)) {
    if (line.has(above)) return above === key ? [...line, key] : null;
    line.add(above);
  }
  return null;
}

const MAX_NAMED = 8;

export const cycleMessage = (ids: string[]) =>
  ids.length === 2
    ? "Nobody can be their own manager."
    : `This would make a circle of managers: ${ids.slice(0, MAX_NAMED).join(" → ")}${ids.length > MAX_NAMED ? " → …" : ""}.`;
