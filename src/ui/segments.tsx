interface Props<Value> {
  label: string;
  choices: [value: Value, wording: string][];
  value: Value;
  onChange: (value: Value) => void;
}

/** A segmented control for switching between a few views. */
export function Segments<Value extends string>({ label, choices, value, onChange }: Props<Value>) {
  return (
    <div
      role="group"
      aria-label={label}
      className="flex max-w-full overflow-x-auto rounded-lg bg-line/60 p-0.5 sm:w-fit"
    >
      {choices.map(([choice, wording]) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => onChange(choice)}
          className="h-9 grow rounded-md px-1.5 text-[13px] font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-xs sm:h-8 sm:px-3"
        >
          {wording}
        </button>
      ))}
    </div>
  );
}
