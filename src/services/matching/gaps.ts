// Keeps each line's gap, so that a line is settled only while its expenses add up to it.
import { gapsOf } from "@/domain/cards/matches";
import { saveGaps } from "@/infra/db/card-queries";
import { loadComparer } from "@/infra/db/card-surroundings";
import { linesAffected } from "../changes/affected-lines";
import type { Changed } from "../changes/facts";
import { UnitOfWork } from "../changes/unit-of-work";

export async function updateGaps(unit: UnitOfWork, changed: Changed): Promise<void> {
  if (!(await unit.hasCardLines())) return;
  const lines = await linesAffected(unit.tx, changed);
  const { home_currency: home } = await unit.company();
  const gaps = gapsOf(
    lines,
    await loadComparer(
      unit.tx,
      home,
      lines,
      lines.flatMap(({ expenses }) => expenses),
    ),
  );
  const stale = lines.filter(({ id, gap }) => gaps.get(id) !== gap);
  if (stale.length === 0) return;
  await saveGaps(
    unit.tx,
    stale.map(({ id }) => ({ id, gap: gaps.get(id) ?? 0 })),
  );
  unit.log.lines.push(...stale.filter(({ setAside }) => setAside));
}
