"use client";

import { WifiOff } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { lastViewer } from "@/client/outbox";
import { ViewerProvider } from "@/client/viewer";
import type { Viewer } from "@/domain/people/viewer";
import { Empty } from "@/ui/notice";

/** Provides the viewer when offline: the last user who signed in on this device, unless they have signed out. */
export function LastViewer({ children }: { children: ReactNode }) {
  const [viewer, setViewer] = useState<Viewer | null>();
  useEffect(() => void lastViewer().then(setViewer, () => setViewer(null)), []);
  if (viewer === undefined) return null;
  if (viewer) return <ViewerProvider viewer={viewer}>{children}</ViewerProvider>;
  return (
    <main className="flex h-dvh">
      <Empty icon={WifiOff} title="The server cannot be reached">
        Sign in once there is a connection. After that, this page works without one.
      </Empty>
    </main>
  );
}
