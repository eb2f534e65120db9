import { clsx } from "clsx";
import { useSyncExternalStore, type ReactNode } from "react";

interface Props {
  /** Gets each field's text by its name. */
  onSubmit: (valueOf: (name: string) => string) => void;
  className?: string;
  children: ReactNode;
}

const noChanges = () => () => undefined;

/** Leaves validation to the server's rules, and keeps what was typed whatever the answer. */
export function Form({ onSubmit, className, children }: Props) {
  const isLive = useSyncExternalStore(
    noChanges,
    () => true,
    () => false,
  );
  return (
    <form
      noValidate
      // Until the script has loaded, a submit would put the fields, passwords too, into the address. This makes it do nothing.
      method={isLive ? "post" : "dialog"}
      className={clsx("space-y-4", className)}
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
