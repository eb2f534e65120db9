import { createLoader } from "nuqs/server";
import { requireViewer } from "@/api/trpc/in-process";
import { REVIEW_PARAMS, queueFilter } from "@/features/review/params";
import { ReviewScreen } from "@/features/review/review-screen";
import type { PageProps } from "../../page-props";
import { firstPage } from "../first-page";
import { redirect } from "next/navigation";
import { hasReviewQueue } from "@/domain/people/permissions";
import { homeOf } from "@/domain/people/viewer";

export const metadata = { title: "Review" };

export default async function ReviewPage({ searchParams }: PageProps) {
  const viewer = await requireViewer();
  if (!hasReviewQueue(viewer)) redirect(homeOf(viewer));
  return <ReviewScreen first={await firstPage(queueFilter(await createLoader(REVIEW_PARAMS)(searchParams), viewer))} />;
}
