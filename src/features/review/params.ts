import { FILTER_PARAMS, type UrlFilter } from "@/client/url-filter";
import type { Viewer } from "@/domain/people/viewer";

export const REVIEW_PARAMS = { ...FILTER_PARAMS, status: FILTER_PARAMS.status.withDefault("pending_review") };

/** With manager approval on, "To review" defaults to the expenses that are waiting for the viewer. */
export const queueFilter = (filter: UrlFilter, { hasManagerSteps }: Viewer): UrlFilter => ({
  ...filter,
  waiting_for: hasManagerSteps && filter.status === "pending_review" ? (filter.waiting_for ?? "me") : null,
});
