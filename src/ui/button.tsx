import { clsx } from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

const TONES = {
  primary: "bg-accent text-on-accent hover:opacity-90",
  plain: "border bg-surface hover:bg-page",
  quiet: "text-muted hover:bg-line/60 hover:text-ink",
  danger: "border bg-surface text-bad hover:bg-bad-soft",
};
type Tone = keyof typeof TONES;

const BASE =
  "inline-flex h-10 shrink-0 items-center justify-center gap-2 rounded-lg font-medium whitespace-nowrap disabled:opacity-50 sm:h-9";

/** For a link that looks like a button. */
export const buttonStyle = (tone: Tone = "plain") => clsx(BASE, "px-3.5", TONES[tone]);

export function Key({ children }: { children: string }) {
  return (
    <kbd
      aria-hidden
      className="hidden min-w-5 rounded border border-current/40 px-1 text-center font-sans text-[11px]/4 lg:inline-block"
    >
      {children}
    </kbd>
  );
}

interface Props extends ComponentProps<"button"> {
  tone?: Tone;
  icon?: LucideIcon;
  shortcut?: string;
}

export function Button({ tone, icon: Icon, shortcut, className, children, ...rest }: Props) {
  return (
    <button type="button" aria-keyshortcuts={shortcut} className={clsx(buttonStyle(tone), className)} {...rest}>
      {Icon && <Icon className="size-4" />}
      {children}
      {shortcut && <Key>{shortcut}</Key>}
    </button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  shortcut,
  tone = "quiet",
  className,
  ...rest
}: Props & { icon: LucideIcon; label: string }) {
  return (
    <button
      type="button"
      aria-label={label}
      aria-keyshortcuts={shortcut}
      title={shortcut ? `${label} (${shortcut})` : label}
      className={clsx(BASE, "w-10 sm:w-9", TONES[tone], className)}
      {...rest}
    >
      <Icon className="size-4" />
    </button>
  );
}
