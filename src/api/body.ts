import type { Readable } from "node:stream";
import { Refusal, badRequest, tooLarge } from "@/domain/errors/errors";
import { sizeInWords } from "@/domain/text/text";
import { MAX_TABLE_BYTES } from "@/services/tables/decode";

const MAX_JSON_BYTES = 1024 * 1024;
const MAX_JSON_DEPTH = 20;
const STALL_MS = 30_000;

const nodeBodies = new WeakMap<Request, Readable>();

/** Attaches Node's own stream to a request as its body, which saves a copy of every chunk. */
export function withBody(request: Request, body: Readable): Request {
  nodeBodies.set(request, body);
  return request;
}

function readerOf(request: Request): { read(): Promise<{ value?: Uint8Array }> } | undefined {
  const chunks = nodeBodies.get(request)?.iterator({ destroyOnReturn: false });
  return chunks ? { read: () => chunks.next() } : request.body?.getReader();
}

/**
 * A request's body, refused once it passes `maxBytes` or stalls. Stopping early leaves the rest unread:
 * cancelling would reset the connection before the client has seen why.
 */
export async function* chunksOf(
  request: Request,
  maxBytes: number,
  overLimit: () => Refusal,
): AsyncIterable<Uint8Array> {
  if (Number(request.headers.get("content-length")) > maxBytes) throw overLimit();
  const reader = readerOf(request);
  for (let left = maxBytes; reader;) {
    let timer: NodeJS.Timeout | undefined;
    const { value } = await new Promise<{ value?: Uint8Array }>((resolve, reject) => {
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

export async function bytesOf(request: Request, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  const overLimit = () => tooLarge(`The body is larger than ${sizeInWords(maxBytes)}.`);
  for await (const chunk of chunksOf(request, maxBytes, overLimit)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function tableIn(request: Request): Promise<Buffer> {
  if (request.headers.get("content-type")?.startsWith("multipart/"))
    throw badRequest("bad_body", "Send the file itself as the body. With curl, write --data-binary @file.");
  return bytesOf(request, MAX_TABLE_BYTES);
}

const textOf = async (request: Request, maxBytes = MAX_JSON_BYTES) =>
  new TextDecoder().decode(await bytesOf(request, maxBytes));

/** Counts brackets outside strings, before anything is built from them. */
function requireShallow(json: string): string {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < json.length; at++) {
    const sign = json[at];
    if (sign === "\\") at++;
    else if (sign === '"') isInString = !isInString;
    else if (!isInString && (sign === "]" || sign === "}")) depth--;
    else if (!isInString && (sign === "[" || sign === "{") && ++depth > MAX_JSON_DEPTH) {
      throw badRequest("bad_json", `The body is nested more than ${MAX_JSON_DEPTH} deep.`);
    }
  }
  return json;
}

export async function jsonOf(request: Request): Promise<unknown> {
  const text = requireShallow(await textOf(request));
  try {
    return JSON.parse(text);
  } catch {
    throw badRequest("bad_json", "The body is not valid JSON.");
  }
}

/** The same request with its body held to a limit, for libraries that would read any amount. */
export async function bounded(
  request: Request,
  maxBytes = MAX_JSON_BYTES,
): Promise<[url: string, init: { method: string; headers: Headers; body?: string }]> {
  const { url, method, headers } = request;
  return [
    url,
    { method, headers, body: method === "POST" ? requireShallow(await textOf(request, maxBytes)) : undefined },
  ];
}
