import { createLoader } from "nuqs/server";
import { requireViewer } from "@/api/trpc/in-process";
import { REVIEW_PARAMS } from "@/features/review/params";
import { ReviewScreen } from "@/features/review/review-screen";
import type { PageProps } from "../../page-props";
import { firstPage } from "../first-page";

export const metadata = { title: "Review" };

export default async function ReviewPage({ searchParams }: PageProps) {
  await requireViewer("decide:expenses");
  return <ReviewScreen first={await firstPage(await createLoader(REVIEW_PARAMS)(searchParams))} />;
}
