import { Paperclip } from "lucide-react";
import { useViewer } from "@/client/viewer";
import { FILE_TYPES, type FileType } from "@/domain/files/file-types";
import { FileButton } from "./file-button";

export const acceptOf = (types: FileType[]) =>
  types.flatMap((type) => [type, `.${FILE_TYPES[type].extension}`]).join(",");

/** On a phone, the file picker also offers the camera. */
export function AddFileButton({
  label,
  disabled,
  onPick,
}: {
  label: string;
  disabled?: boolean;
  onPick: (file: File) => void;
}) {
  const accept = acceptOf(useViewer().fileTypes);
  return (
    <FileButton
      inputLabel="File to add"
      tone="quiet"
      icon={Paperclip}
      className="px-2!"
      {...{ accept, disabled, onPick }}
    >
      {label}
    </FileButton>
  );
}
