import { clsx } from "clsx";
import type { ReactNode } from "react";

interface Props {
  title: string;
  actions?: ReactNode;
  wide?: boolean;
  children: ReactNode;
}

export function Page({ title, actions, wide, children }: Props) {
  return (
    <div className={clsx("mx-auto w-full space-y-4 p-4 sm:py-8", wide ? "max-w-6xl" : "max-w-3xl")}>
      <div className="flex min-h-10 flex-wrap items-center justify-between gap-3">
        <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
        {actions}
      </div>
      {children}
    </div>
  );
}

export function Section({ title, actions, className, children }: Omit<Props, "wide"> & { className?: string }) {
  return (
    <section className={clsx("card", className)}>
      <div className="flex min-h-12 flex-wrap items-center justify-between gap-2 border-b px-4 py-2">
        <h2 className="font-semibold">{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}
