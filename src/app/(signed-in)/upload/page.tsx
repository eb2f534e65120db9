import { api, requireViewer } from "@/api/trpc/in-process";
import { UploadScreen } from "@/features/upload/upload-screen";
import { paramOf, type PageProps } from "../../page-props";

export const metadata = { title: "Upload" };

export default async function UploadPage(props: PageProps) {
  await requireViewer();
  const { items } = await api.receipts.list({ status: ["draft"] });
  // One that was sent and taken back stays in /my, so that "Send all" does not send it again unasked.
  const neverSent = items.filter((receipt) => !receipt.submitted_at);
  return <UploadScreen saved={neverSent} isWelcome={(await paramOf(props, "welcome")) !== undefined} />;
}
