"use client";

import { createContext, useContext, type ReactNode } from "react";
import type { Viewer } from "@/domain/people/viewer";

const ViewerContext = createContext<Viewer | null>(null);

export const ViewerProvider = ({ viewer, children }: { viewer: Viewer; children: ReactNode }) => (
  <ViewerContext value={viewer}>{children}</ViewerContext>
);

export function useViewer(): Viewer {
  const viewer = useContext(ViewerContext);
  if (!viewer) throw new Error("useViewer is for signed-in pages");
  return viewer;
}
