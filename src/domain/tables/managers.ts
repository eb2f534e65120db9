import { groupBy } from "../lists/group-by";
import { personKey } from "../people/actor";
import { findManagerCycle, cycleMessage } from "../people/reporting-lines";
import { fold } from "../text/text";
import type { ImportedPerson } from "./people-table";
import type { CellError } from "./table";

interface Listed {
  key: string;
  employeeId: string;
  name: string;
  email: string | null;
}

/** Resolves each row's manager, who may appear later in the file or already exist. */
export function managersIn(rows: ImportedPerson[], known: (Listed & { managerKey: string | null })[]) {
  const everyone = new Map<string, Listed>(known.map((person) => [person.key, person]));
  for (const { employee_id: id, name, email } of rows)
    everyone.set(personKey(id), {
      key: personKey(id),
      employeeId: everyone.get(personKey(id))?.employeeId ?? id,
      name,
      email,
    });
  const byEmail = new Map([...everyone.values()].map((person) => [person.email, person]));
  // Folding every name is slow, and most files name no manager, or name them by id or address.
  let byName: Map<string, Listed[]> | undefined;
  const findByName = (name: string) =>
    (byName ??= groupBy([...everyone.values()], (person) => fold(person.name))).get(fold(name)) ?? [];

  const managers = new Map<string, Listed>();
  const errors: CellError[] = [];
  for (const { row, employee_id: id, manager: named } of rows) {
    if (!named) continue;
    const exact = everyone.get(personKey(named)) ?? byEmail.get(personKey(named));
    const [manager, other] = exact ? [exact] : findByName(named);
    if (manager && !other) managers.set(personKey(id), manager);
    else
      errors.push({
        row,
        column: "manager",
        why: other
          ? `Several people are called ${named}. Give the employee id.`
          : `There is nobody with the id, address or name ${named}.`,
      });
  }

  const stored = new Map(known.map(({ key, managerKey }) => [key, managerKey]));
  // Stop each walk at a person who was already visited, so that cycle detection takes linear time.
  const visited = new Set<string>();
  const managerOf = (key: string) => (visited.has(key) ? null : (managers.get(key)?.key ?? stored.get(key)));
  const rowOf = new Map(rows.map(({ row, employee_id: id }) => [personKey(id), row]));
  for (const start of managers.keys()) {
    const line = new Set<string>();
    let key: string | null | undefined = start;
    for (; key && !line.has(key); key = managerOf(key)) line.add(key);
    const circle = key ? findManagerCycle(key, managerOf) : null;
    const row = rowOf.get(circle?.find((one) => managers.has(one)) ?? "");
    if (circle && row)
      errors.push({
        row,
        column: "manager",
        why: cycleMessage(circle.map((one) => everyone.get(one)?.employeeId ?? one)),
      });
    for (const one of line) visited.add(one);
  }
  return { managers, errors };
}
