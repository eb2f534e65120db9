import { Paperclip } from "lucide-react";
import { useRef } from "react";
import { useViewer } from "@/client/viewer";
import { FILE_TYPES, type FileType } from "@/domain/files/file-types";
import { Button } from "@/ui/button";

export const acceptOf = (types: FileType[]) =>
  types.flatMap((type) => [type, `.${FILE_TYPES[type].extension}`]).join(",");

/** A phone offers its camera here too. */
export function AddFileButton({
  label,
  disabled,
  onPick,
}: {
  label: string;
  disabled?: boolean;
  onPick: (file: File) => void;
}) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={input}
        type="file"
        hidden
        aria-label="File to add"
        accept={acceptOf(useViewer().fileTypes)}
        onChange={({ target }) => {
          if (target.files?.[0]) onPick(target.files[0]);
          target.value = ""; // Otherwise the same file could not be picked twice.
        }}
      />
      <Button
        tone="quiet"
        icon={Paperclip}
        className="px-2!"
        disabled={disabled}
        onClick={() => input.current?.click()}
      >
        {label}
      </Button>
    </>
  );
}
