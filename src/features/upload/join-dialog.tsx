import { useState } from "react";
import { MAX_FILES } from "@/domain/expenses/limits";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions } from "@/ui/form";
import { Thumbnail } from "@/ui/thumbnail";
import type { Draft } from "./draft";

interface Props {
  draft: Draft;
  others: Draft[];
  onJoin: (keys: string[]) => void;
  onClose: () => void;
}

export function JoinDialog({ draft, others, onJoin, onClose }: Props) {
  const [chosen, setChosen] = useState<string[]>([]);
  const files = [draft, ...others.filter(({ key }) => chosen.includes(key))].flatMap(
    ({ expense }) => expense?.files ?? [],
  ).length;
  // Sort by closeness in time: pages of one receipt are usually photographed one after another.
  const nearestFirst = others.toSorted((a, b) => Math.abs(a.order - draft.order) - Math.abs(b.order - draft.order));
  return (
    <Dialog
      title="Which are pages of the same receipt?"
      description={`They become one expense with ${draft.name}, and one amount.`}
      onClose={onClose}
    >
      <div className="mb-4 grid max-h-[50dvh] grid-cols-3 gap-2 overflow-y-auto">
        {nearestFirst.map(({ key, name, expense, upload }) => (
          <label key={key} className="min-w-0 space-y-1 rounded-lg p-1.5 has-checked:bg-accent-soft">
            <Thumbnail expense={expense} localUrl={upload?.pictureUrl} className="aspect-3/4 w-full" />
            <span className="flex items-center gap-1.5 text-xs">
              <input
                type="checkbox"
                className="size-4 shrink-0"
                checked={chosen.includes(key)}
                onChange={({ target }) =>
                  setChosen(target.checked ? [...chosen, key] : chosen.filter((other) => other !== key))
                }
              />
              <span className="truncate">{name}</span>
            </span>
          </label>
        ))}
      </div>
      {files > MAX_FILES && <p className="mb-3 text-bad">An expense can have at most {MAX_FILES} files.</p>}
      <Actions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          tone="primary"
          disabled={chosen.length === 0 || files > MAX_FILES}
          onClick={() => onJoin([draft.key, ...chosen])}
        >
          Join
        </Button>
      </Actions>
    </Dialog>
  );
}
