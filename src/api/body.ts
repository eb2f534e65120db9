import { Refusal, badRequest, tooLarge } from "@/domain/errors";
import { sizeInWords } from "@/domain/text";

export const MAX_JSON_BYTES = 1024 * 1024;
const STALL_MS = 30_000;

/**
 * A request's body, refused once it passes `mostBytes` or stalls. Stopping early leaves the rest unread:
 * cancelling would reset the connection before the client has seen why.
 */
export async function* chunksOf(
  request: Request,
  mostBytes: number,
  overLimit: () => Refusal,
): AsyncIterable<Uint8Array> {
  if (Number(request.headers.get("content-length")) > mostBytes) throw overLimit();
  const reader = request.body?.getReader();
  for (let left = mostBytes; reader;) {
    let timer: NodeJS.Timeout | undefined;
    const { value } = await new Promise<ReadableStreamReadResult<Uint8Array>>((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Refusal(408, "stalled", `No data arrived for ${STALL_MS / 1000} seconds.`)),
        STALL_MS,
      );
      reader.read().then(resolve, () => reject(badRequest("bad_body", "The request broke off before its end.")));
    }).finally(() => clearTimeout(timer));
    if (!value) return;
    if ((left -= value.length) < 0) throw overLimit();
    yield value;
  }
}

export async function bytesOf(request: Request, mostBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  const overLimit = () => tooLarge(`The body is larger than ${sizeInWords(mostBytes)}.`);
  for await (const chunk of chunksOf(request, mostBytes, overLimit)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

const textOf = async (request: Request, mostBytes = MAX_JSON_BYTES) =>
  new TextDecoder().decode(await bytesOf(request, mostBytes));

export async function jsonOf(request: Request): Promise<unknown> {
  const text = await textOf(request);
  try {
    return JSON.parse(text);
  } catch {
    throw badRequest("bad_json", "The body is not valid JSON.");
  }
}

/** The same request with its body held to a limit, for libraries that would read any amount. */
export async function bounded(
  request: Request,
  mostBytes = MAX_JSON_BYTES,
): Promise<[url: string, init: { method: string; headers: Headers; body?: string }]> {
  const { url, method, headers } = request;
  return [url, { method, headers, body: method === "POST" ? await textOf(request, mostBytes) : undefined }];
}
