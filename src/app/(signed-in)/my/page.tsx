import { createLoader } from "nuqs/server";
import { requireViewer } from "@/api/trpc/in-process";
import { FILTER_PARAMS } from "@/client/url-filter";
import { MyScreen } from "@/features/my/my-screen";
import type { PageProps } from "../../page-props";
import { firstPage } from "../first-page";

export const metadata = { title: "My expenses" };

export default async function MyPage({ searchParams }: PageProps) {
  const viewer = await requireViewer();
  const filter = await createLoader(FILTER_PARAMS)(searchParams);
  return <MyScreen first={await firstPage({ ...filter, employee_id: viewer.key })} />;
}
