import { api } from "@/api/trpc/in-process";
import { listInput, type UrlFilter } from "@/client/url-filter";
import type { FirstPage } from "@/client/use-expenses";

/** Errors, such as a bad filter in the URL, are ignored here: the browser repeats the query and shows the error. */
export async function firstPage(filter: UrlFilter): Promise<FirstPage> {
  const input = listInput(filter);
  return { input, page: await api.receipts.list(input).catch(() => undefined) };
}
