import { FileWarning } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "./button";
import { Empty, Loading } from "./notice";

/** The minimum width. A long till receipt scrolls instead of shrinking below it. */
const LEGIBLE_WIDTH = "min(260px, 60cqw)";

interface Props {
  url: string;
  alt: string;
  zoom: number;
  quarterTurns: number;
  /** Fill the width and scroll. Use it in a short frame, where a page fitted to the height would be illegible. */
  fillsWidth?: boolean;
  /** Overlays, which rotate with the picture. */
  children?: ReactNode;
}

/** One page, fitted to the nearest CSS size container. */
export function DocumentPage({ url, alt, zoom, quarterTurns, fillsWidth, children }: Props) {
  const [natural, setNatural] = useState<number | "broken">();
  if (natural === "broken") {
    return (
      <Empty
        icon={FileWarning}
        title="This file cannot be shown"
        action={<Button onClick={() => setNatural(undefined)}>Try again</Button>}
      >
        It may need a password, or be damaged. The original is kept and can be downloaded.
      </Empty>
    );
  }

  // An image that loaded before hydration fires no `load` event, so this also runs as a ref callback.
  const measure = (image: HTMLImageElement | null) => {
    if (image?.complete) setNatural(image.naturalWidth ? image.naturalWidth / image.naturalHeight : "broken");
  };
  const isSideways = quarterTurns % 2 === 1;
  const ratio = natural === undefined ? 0.7 : isSideways ? 1 / natural : natural;
  return (
    <div
      className="relative m-auto shrink-0 overflow-hidden rounded-sm bg-surface shadow-md"
      style={{
        aspectRatio: ratio,
        width: `calc(${zoom} * min(100cqw, max(100cqh * ${ratio}, ${fillsWidth ? "100cqw" : LEGIBLE_WIDTH})))`,
      }}
    >
      {natural === undefined && <Loading />}
      <div
        className="absolute top-1/2 left-1/2 -translate-1/2"
        style={{
          rotate: `${quarterTurns * 90}deg`,
          width: isSideways ? `${100 / ratio}%` : "100%",
          height: isSideways ? `${100 * ratio}%` : "100%",
        }}
      >
        <img
          ref={measure}
          src={url}
          alt={alt}
          onLoad={(event) => measure(event.currentTarget)}
          onError={() => setNatural("broken")}
          className="size-full object-contain"
        />
        {children}
      </div>
    </div>
  );
}
