import { clsx } from "clsx";
import type { ReactNode } from "react";
import { useIsLive } from "./use-is-live";

interface Props {
  /** Gets each field's text by its name. */
  onSubmit: (valueOf: (name: string) => string) => void;
  onChange?: () => void;
  className?: string;
  children: ReactNode;
}

/** Leaves validation to the server's rules, and keeps what was typed whatever the answer. */
export function Form({ onSubmit, onChange, className, children }: Props) {
  const isLive = useIsLive();
  return (
    <form
      noValidate
      // Until the script has loaded, a submit would put the fields, passwords too, into the address. This makes it do nothing.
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
