import * as Radix from "@radix-ui/react-dialog";
import { clsx } from "clsx";
import { X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { IconButton } from "./button";

const WIDTHS = { small: "max-w-md", medium: "max-w-2xl", large: "max-w-5xl" };

interface Props {
  title: string;
  description?: string;
  size?: keyof typeof WIDTHS;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. Clicking outside does not close it, because that would discard typed input. */
export function Dialog({ title, description, size = "small", onClose, children }: Props) {
  const [opener] = useState(() => (typeof document === "undefined" ? null : document.activeElement));
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 grid items-end justify-items-center bg-scrim sm:items-center sm:p-6">
          <Radix.Content
            {...(!description && { "aria-describedby": undefined })}
            onInteractOutside={(event) => event.preventDefault()}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
            className={clsx(
              "card relative max-h-[94dvh] w-full overflow-y-auto p-4 shadow-xl outline-none max-sm:rounded-b-none sm:p-5",
              WIDTHS[size],
            )}
          >
            <div className="mb-4 space-y-1 pr-10">
              <Radix.Title className="text-base font-semibold wrap-anywhere">{title}</Radix.Title>
              {description && <Radix.Description className="text-muted">{description}</Radix.Description>}
            </div>
            {children}
            <IconButton icon={X} label="Close" className="absolute top-2.5 right-2.5" onClick={onClose} />
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}
