import { Check, Copy } from "lucide-react";
import { useRef, useState } from "react";
import { Button } from "./button";
import { TextField } from "./field";

export function CopyField({ label, value }: { label: string; value: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);

  async function copy() {
    input.current?.select();
    // The clipboard API is missing on plain HTTP, which a company's own network may use.
    setCopied(
      window.isSecureContext
        ? await navigator.clipboard.writeText(value).then(
            () => true,
            () => false,
          )
        : document.execCommand("copy"),
    );
  }

  return (
    <div className="flex items-end gap-2">
      <TextField
        ref={input}
        label={label}
        value={value}
        readOnly
        className="grow"
        onFocus={(event) => event.target.select()}
      />
      <Button tone="primary" icon={isCopied ? Check : Copy} onClick={() => void copy()}>
        {isCopied ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}
