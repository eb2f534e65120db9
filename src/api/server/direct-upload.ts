import type { IncomingMessage, ServerResponse } from "node:http";
import { settings } from "@/infra/settings";
import { withBody } from "../body";
import { serve } from "../rest/route";
import { postExpense } from "../rest/uploads";

const { POST } = serve(postExpense);

export const isUpload = ({ method, url }: IncomingMessage) => method === "POST" && url === "/receipts";

/** Calls the upload's route handler without Next.js's router and stream copies, which would take a third of its time. */
export async function answerUpload(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [name, String(value)]);
  const request = new Request(`${settings().APP_URL}/receipts`, { method: "POST", headers });
  const answer = await POST(withBody(request, incoming), { params: Promise.resolve(undefined) });
  const body = Buffer.from(await answer.arrayBuffer());
  response.writeHead(answer.status, { ...Object.fromEntries(answer.headers), "content-length": body.length }).end(body);
}
