import { FileUp } from "lucide-react";
import { useRef } from "react";
import type { ErrorBody } from "@/domain/errors/errors";
import { Button } from "@/ui/button";
import { Notice } from "@/ui/notice";
import { callRest } from "@/client/rest";

export const postFile = <Result,>(path: string, file: File) =>
  callRest(path, (answer) => answer.json() as Promise<Result>, { method: "POST", body: file });

export function ImportButton({
  accept,
  disabled,
  onPick,
}: {
  accept: string;
  disabled: boolean;
  onPick: (file: File) => void;
}) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={input}
        type="file"
        hidden
        aria-label="File to import"
        accept={accept}
        onChange={({ target }) => {
          if (target.files?.[0]) onPick(target.files[0]);
          target.value = ""; // This lets the same file be picked again once it is mended.
        }}
      />
      <Button icon={FileUp} disabled={disabled} onClick={() => input.current?.click()}>
        Import
      </Button>
    </>
  );
}

export function ImportRefusal({ refusal: { code, detail, fields } }: { refusal: ErrorBody }) {
  if (code !== "bad_rows") return <Notice tone="bad">{detail}</Notice>;
  return (
    <Notice tone="bad">
      <p className="font-medium">Nothing was imported. Mend these, and pick the file again.</p>
      <ul className="mt-1 space-y-1">
        {Object.entries(fields).map(([place, why]) => (
          <li key={place} className="first-letter:uppercase">
            {place}: {why}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
