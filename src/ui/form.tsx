import { clsx } from "clsx";
import type { ReactNode } from "react";
import { useIsHydrated } from "./use-is-live";

interface Props {
  /** Receives a function that returns a field's value by name. */
  onSubmit: (valueOf: (name: string) => string) => void;
  onChange?: () => void;
  className?: string;
  children: ReactNode;
}

/** Leaves validation to the server, and keeps the typed values after a submit. */
export function Form({ onSubmit, onChange, className, children }: Props) {
  const isLive = useIsHydrated();
  return (
    <form
      noValidate
      // Before hydration, a native submit could put the fields, including passwords, in the URL. "dialog" disables it.
      method={isLive ? "post" : "dialog"}
      className={clsx("space-y-4", className)}
      onChange={onChange}
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        onSubmit((name) => {
          const value = data.get(name);
          return typeof value === "string" ? value : "";
        });
      }}
    >
      {children}
    </form>
  );
}

export const Actions = ({ children }: { children: ReactNode }) => (
  <div className="flex flex-wrap justify-end gap-2">{children}</div>
);
