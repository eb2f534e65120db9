import { Shell } from "@/features/shell/shell";
import { LastViewer } from "@/features/upload/last-viewer";
import { UploadScreen } from "@/features/upload/upload-screen";

export const metadata = { title: "Upload" };

/** The service worker caches this page as the offline fallback for /upload, so it must contain no user data. */
export default function OfflinePage() {
  return (
    <LastViewer>
      <Shell>
        <UploadScreen />
      </Shell>
    </LastViewer>
  );
}
