import { clsx } from "clsx";
import { Camera, FolderOpen } from "lucide-react";
import { useEffect, useEffectEvent, useRef, useState, type ChangeEvent } from "react";
import { useViewer } from "@/client/viewer";
import { acceptOf } from "@/components/add-file-button";
import { FILE_TYPES } from "@/domain/files/file-types";
import { Button } from "@/ui/button";

/** Accepts files from the camera, the file picker, the clipboard, or a drop anywhere on the page. */
export function Dropzone({ onFiles, isCompact }: { onFiles: (files: File[]) => void; isCompact: boolean }) {
  const { fileTypes } = useViewer();
  const picker = useRef<HTMLInputElement>(null);
  const camera = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);

  const take = useEffectEvent((event: Event, data: DataTransfer | null) => {
    setOver(false);
    if (!data?.files.length) return;
    event.preventDefault();
    onFiles([...data.files]);
  });
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
    };
    window.addEventListener("dragover", onDrag, { signal });
    window.addEventListener("dragleave", onDrag, { signal });
    window.addEventListener("drop", (event) => take(event, event.dataTransfer), { signal });
    const onPaste = (event: ClipboardEvent) => {
      // Copying spreadsheet cells puts both text and an image on the clipboard. In a text field, paste the text.
      const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
      if (!isTyping || !event.clipboardData?.types.includes("text/plain")) take(event, event.clipboardData);
    };
    window.addEventListener("paste", onPaste, { signal });
    return () => listening.abort();
  }, []);

  function onPicked({ target }: ChangeEvent<HTMLInputElement>) {
    onFiles([...(target.files ?? [])]);
    target.value = ""; // Otherwise the same file could not be picked twice.
  }

  return (
    <div
      className={clsx(
        "flex flex-col items-center gap-3 rounded-xl border border-dashed px-3 text-center",
        isCompact ? "py-2" : "py-14 sm:py-20",
        isOver ? "border-accent bg-accent-soft" : "border-edge bg-surface",
      )}
    >
      {!isCompact && (
        <p className="text-base font-semibold">
          <span className="pointer-coarse:hidden">Drop or paste receipts here</span>
          <span className="hidden pointer-coarse:inline">Photograph a receipt</span>
        </p>
      )}
      <div className="flex flex-wrap justify-center gap-2">
        <span className="hidden pointer-coarse:block">
          <Button tone={isCompact ? "plain" : "primary"} icon={Camera} onClick={() => camera.current?.click()}>
            Take a photo
          </Button>
        </span>
        <Button icon={FolderOpen} onClick={() => picker.current?.click()}>
          Choose files
        </Button>
      </div>
      {!isCompact && (
        <p className="text-xs text-muted">
          {fileTypes.map((type) => FILE_TYPES[type].name).join(", ")}. As many as you like.
        </p>
      )}
      <input
        ref={picker}
        type="file"
        aria-label="Receipt files"
        hidden
        multiple
        accept={acceptOf(fileTypes)}
        onChange={onPicked}
      />
      <input
        ref={camera}
        type="file"
        aria-label="Camera"
        hidden
        accept="image/*"
        capture="environment"
        onChange={onPicked}
      />
    </div>
  );
}
