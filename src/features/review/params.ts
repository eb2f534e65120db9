import { FILTER_PARAMS } from "@/client/url-filter";

export const REVIEW_PARAMS = { ...FILTER_PARAMS, status: FILTER_PARAMS.status.withDefault("pending_review") };
