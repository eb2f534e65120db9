import { useRef, type ComponentProps } from "react";
import { Button } from "@/ui/button";

interface Props extends ComponentProps<typeof Button> {
  /** The accessible name of the hidden file input. */
  inputLabel: string;
  accept: string;
  onPick: (file: File) => void;
}

export function FileButton({ inputLabel, accept, onPick, ...button }: Props) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={input}
        type="file"
        hidden
        aria-label={inputLabel}
        accept={accept}
        onChange={({ target }) => {
          if (target.files?.[0]) onPick(target.files[0]);
          target.value = ""; // Otherwise the same file could not be picked twice.
        }}
      />
      <Button {...button} onClick={() => input.current?.click()} />
    </>
  );
}
