import { api, requireViewer } from "@/api/trpc/in-process";
import { SAVED_DRAFTS } from "@/features/upload/draft";
import { UploadScreen } from "@/features/upload/upload-screen";
import { paramOf, type PageProps } from "../../page-props";

export const metadata = { title: "Upload" };

export default async function UploadPage(props: PageProps) {
  await requireViewer();
  const { items } = await api.receipts.list(SAVED_DRAFTS);
  return <UploadScreen saved={items} isWelcome={(await paramOf(props, "welcome")) !== undefined} />;
}
