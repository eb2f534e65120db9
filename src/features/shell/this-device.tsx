"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useEffect } from "react";
import { rememberViewer, waitingFor } from "@/client/outbox";
import { useViewer } from "@/client/viewer";
import { counted } from "@/domain/text/text";
import { Notice } from "@/ui/notice";

/** Remembers the viewer for offline use, and warns about pending uploads on every page except /upload. */
export function PendingUploadsNotice() {
  const viewer = useViewer();
  const isUpload = usePathname() === "/upload";
  useEffect(() => void rememberViewer(viewer).catch(() => undefined), [viewer]);
  const { data: waiting = [] } = useQuery({
    queryKey: ["waiting on this device", viewer.key],
    queryFn: () => waitingFor(viewer.key),
    enabled: !isUpload,
    networkMode: "always",
    gcTime: 0,
    refetchInterval: ({ state }) => (state.data?.length ? 2000 : false),
  });
  const count = waiting.filter(({ expenseId }) => !expenseId).length;
  if (isUpload || count === 0) return null;
  return (
    <Notice tone="warn" className="m-3">
      The server does not have {counted(count, "receipt")} from this device yet.{" "}
      <Link href="/upload" prefetch={false} className="font-medium underline">
        Go on uploading
      </Link>
    </Notice>
  );
}
