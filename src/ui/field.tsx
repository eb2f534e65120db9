import { clsx } from "clsx";
import { useId, type ComponentProps, type ReactNode } from "react";

interface Labelling {
  label: string;
  /** Shown after the label. */
  mark?: ReactNode;
  hint?: ReactNode;
  error?: string;
  className?: string;
}

function useLabelled<Props>({ label, mark, hint, error, className, ...rest }: Labelling & Props) {
  const id = useId();
  const note = error ?? hint;
  const control = {
    ...rest,
    id,
    "aria-invalid": error ? true : undefined,
    "aria-describedby": note ? `${id}-note` : undefined,
  };
  const wrap = (element: ReactNode) => (
    <div className={clsx("min-w-0 space-y-1", className)}>
      <div className="flex items-center gap-2 text-xs">
        <label htmlFor={id} className="font-medium text-muted">
          {label}
        </label>
        {mark}
      </div>
      {element}
      {note && (
        <p id={`${id}-note`} className={clsx("text-xs", error ? "text-bad" : "text-muted")}>
          {note}
        </p>
      )}
    </div>
  );
  return [control, wrap] as const;
}

export function TextField(props: Labelling & ComponentProps<"input">) {
  const [control, wrap] = useLabelled(props);
  return wrap(<input className="control" {...control} />);
}

export function SelectField(props: Labelling & ComponentProps<"select">) {
  const [control, wrap] = useLabelled(props);
  return wrap(<select className="control" {...control} />);
}

export function TextArea(props: Labelling & ComponentProps<"textarea">) {
  const [control, wrap] = useLabelled(props);
  return wrap(<textarea className="control block py-2" {...control} />);
}

export function Options({ values, wording }: { values: readonly string[]; wording?: (value: string) => string }) {
  return values.map((value) => (
    <option key={value} value={value}>
      {wording?.(value) ?? value}
    </option>
  ));
}

export function CheckField({ label, hint, ...rest }: { label: string; hint: string } & ComponentProps<"input">) {
  const id = useId();
  return (
    <div className="flex gap-2.5">
      <input type="checkbox" id={id} aria-describedby={`${id}-hint`} className="mt-0.5 size-4 shrink-0" {...rest} />
      <div>
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      </div>
    </div>
  );
}
