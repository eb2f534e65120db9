import { FileUp } from "lucide-react";
import type { ErrorBody } from "@/domain/errors/errors";
import { Notice } from "@/ui/notice";
import { callRest } from "@/client/rest";
import { FileButton } from "./file-button";

export const postFile = <Result,>(path: string, file: File) =>
  callRest(path, (answer) => answer.json() as Promise<Result>, { method: "POST", body: file });

export const ImportButton = (props: { accept: string; disabled: boolean; onPick: (file: File) => void }) => (
  <FileButton inputLabel="File to import" icon={FileUp} {...props}>
    Import
  </FileButton>
);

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
