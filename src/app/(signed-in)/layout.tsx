import type { ReactNode } from "react";
import { requireViewer } from "@/api/trpc/in-process";
import { ViewerProvider } from "@/client/viewer";
import { Shell } from "@/features/shell/shell";
import { PendingUploadsNotice } from "@/features/shell/this-device";

export default async function SignedInLayout({ children }: { children: ReactNode }) {
  return (
    <ViewerProvider viewer={await requireViewer()}>
      <Shell>
        <PendingUploadsNotice />
        {children}
      </Shell>
    </ViewerProvider>
  );
}
