import { clsx } from "clsx";
import { FileText } from "lucide-react";
import { useState } from "react";

export function previewUrl(id: string, { page = 1, size = "full" } = {}): string {
  return `/receipts/${id}/preview?page=${page}&size=${size}`;
}

export const thumbnailUrl = (id: string) => previewUrl(id, { size: "thumb" });

export function Thumbnail({ url, className = "h-12 w-10" }: { url?: string; className?: string }) {
  const [brokenUrl, setBrokenUrl] = useState<string>();
  return (
    <span
      className={clsx("relative grid shrink-0 place-items-center overflow-hidden rounded-md border bg-page", className)}
    >
      <FileText className="size-5 text-muted" strokeWidth={1.5} />
      {url && url !== brokenUrl && (
        <img
          src={url}
          alt=""
          loading="lazy"
          onError={() => setBrokenUrl(url)}
          className="absolute inset-0 size-full object-cover object-top"
        />
      )}
    </span>
  );
}
