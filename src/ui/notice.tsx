import { clsx } from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

export const TONE_STYLES = {
  neutral: "bg-line/60 text-muted",
  good: "bg-accent-soft text-accent",
  warn: "bg-warn-soft text-warn",
  bad: "bg-bad-soft text-bad",
};
export type Tone = keyof typeof TONE_STYLES;

export function Notice({ tone, className, children }: { tone: Tone; className?: string; children: ReactNode }) {
  return (
    <div
      role={tone === "bad" ? "alert" : undefined}
      className={clsx("rounded-lg px-3 py-2 wrap-anywhere", TONE_STYLES[tone], className)}
    >
      {children}
    </div>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}

/** Says why there is nothing here, and what to do next. */
export function Empty({ icon: Icon, title, children, action }: EmptyProps) {
  return (
    <div className="m-auto flex max-w-sm flex-col items-center gap-1.5 px-6 py-12 text-center">
      <Icon className="mb-1 size-8 text-muted" strokeWidth={1.5} />
      <p className="text-base font-semibold">{title}</p>
      {children && <p className="text-muted">{children}</p>}
      {action && <div className="mt-3">{action}</div>}
    </div>
  );
}

export const Spinner = () => <LoaderCircle className="size-4 shrink-0 motion-safe:animate-spin" />;

export function Loading({ children = "Loading…" }: { children?: string }) {
  return (
    <p role="status" className="flex items-center justify-center gap-2 p-8 text-muted">
      <Spinner />
      {children}
    </p>
  );
}
