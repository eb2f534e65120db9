import { useState } from "react";
import { Button, Key } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";

interface NoteProps {
  title: string;
  description: string;
  confirm: string;
  suggestions?: string[];
  onConfirm: (note: string) => void;
  onClose: () => void;
}

/** Asks for the reason that a decision needs. */
export function NoteDialog({ title, description, confirm, suggestions = [], onConfirm, onClose }: NoteProps) {
  const [note, setNote] = useState("");
  const [error, setError] = useState<string>();
  return (
    <Dialog title={title} description={description} onClose={onClose}>
      <Form onSubmit={() => (note.trim() ? onConfirm(note.trim()) : setError("Give a reason."))}>
        <TextField
          label="Reason"
          autoComplete="off"
          maxLength={2000}
          value={note}
          error={error}
          onChange={(event) => setNote(event.target.value)}
        />
        <div className="flex flex-wrap gap-1.5 empty:hidden">
          {suggestions.map((suggestion) => (
            <button
              key={suggestion}
              type="button"
              onClick={() => setNote(suggestion)}
              className="rounded-full border px-2.5 py-1 text-xs hover:bg-page"
            >
              {suggestion}
            </button>
          ))}
        </div>
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" shortcut="Enter">
            {confirm}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

const SHORTCUTS: [keys: string[], does: string][] = [
  [["A"], "Approve, and move on"],
  [["R"], "Reject with a reason"],
  [["U"], "Undo the last decision"],
  [["E"], "Edit, or split off a part that is not repaid"],
  [["C"], "Compare with a possible duplicate"],
  [["J", "↓"], "Next; with Shift, select on the way"],
  [["K", "↑"], "Previous"],
  [["X"], "Select, to decide many at once"],
  [["Esc"], "Clear the selection"],
  [["+", "-"], "Zoom"],
  [["T"], "Turn the picture"],
  [["/"], "Search"],
];

export function ShortcutsDialog({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <dl className="space-y-2">
        {SHORTCUTS.map(([keys, does]) => (
          <div key={does} className="flex items-center">
            <dt className="flex w-16 gap-1">
              <span className="lg:sr-only">{keys.join(" or ")}</span>
              {keys.map((key) => (
                <Key key={key}>{key}</Key>
              ))}
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
