import { Shell } from "@/features/shell/shell";
import { LastViewer } from "@/features/upload/last-viewer";
import { UploadScreen } from "@/features/upload/upload-screen";

export const metadata = { title: "Upload" };

/** The service worker keeps this page, and shows it in place of /upload. It holds nothing of anyone's. */
export default function OfflinePage() {
  return (
    <LastViewer>
      <Shell>
        <UploadScreen />
      </Shell>
    </LastViewer>
  );
}
