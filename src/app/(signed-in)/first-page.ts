import { api } from "@/api/trpc/in-process";
import { listInput, type UrlFilter } from "@/client/url-filter";
import type { FirstPage } from "@/client/use-expenses";

/** If this fails, as with a bad filter in the address, the browser asks again and shows why. */
export async function firstPage(filter: UrlFilter): Promise<FirstPage> {
  const input = listInput(filter);
  return { input, page: await api.receipts.list(input).catch(() => undefined) };
}
