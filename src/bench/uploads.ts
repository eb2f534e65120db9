import { randomBytes, randomUUID } from "node:crypto";
import { drawReceipt } from "@/services/demo/draw";
import { sampleReceipt, seededRandom } from "@/services/demo/sample-receipts";
import { ms, percentile, timed } from "./figures";
import type { Target } from "./target";

const BOUNDARY = "bench-boundary";
const MAX_UPLOADS = 20_000;
const COMMENT_BYTES = 60_000;

/** A JPEG comment changes a file's size and checksum, and not its picture. */
const comment = (bytes: Buffer) =>
  Buffer.concat([Buffer.from([0xff, 0xfe, (bytes.length + 2) >> 8, (bytes.length + 2) & 0xff]), bytes]);

async function sampleJpeg(): Promise<Buffer> {
  for (let number = 1; ; number++) {
    const { bytes, type } = await drawReceipt(sampleReceipt(number, "2026-02-27", seededRandom(number)));
    if (type === "image/jpeg") return bytes;
  }
}

let sent = 0;

/** Returns a function that uploads a unique receipt of about that size, and resolves to true if it was accepted. */
export async function uploader(target: Target, size: number): Promise<() => Promise<boolean>> {
  const picture = await sampleJpeg();
  const padding = Array.from({ length: Math.floor((size - picture.length) / COMMENT_BYTES) }, () =>
    comment(randomBytes(COMMENT_BYTES - 10)),
  );
  const rest = comment(randomBytes(Math.max(0, ((size - picture.length) % COMMENT_BYTES) - 100)));
  const tail = Buffer.concat([...padding, rest, picture.subarray(2), Buffer.from(`\r\n--${BOUNDARY}--\r\n`)]);
  const part = `--${BOUNDARY}\r\nContent-Disposition: form-data; name=`;
  return async () => {
    const fields = {
      employee_id: `emp-${(++sent % 8) + 1}`,
      merchant: `Shop ${sent}`,
      amount: `${sent}.45`,
      expense_date: "2020-02-27",
    };
    const texts = Object.entries(fields).map(([name, value]) => `${part}"${name}"\r\n\r\n${value}\r\n`);
    const head = Buffer.from(
      `${texts.join("")}${part}"file"; filename="receipt.jpg"\r\nContent-Type: image/jpeg\r\n\r\n`,
    );
    const parts = [Buffer.concat([head, picture.subarray(0, 2), comment(Buffer.from(randomUUID()))]), tail];
    return (await target.send("POST", "/receipts", parts, `multipart/form-data; boundary=${BOUNDARY}`)).status === 201;
  };
}

export async function uploadLoad(
  target: Target,
  { size = 300_000, atOnce = 16, forMs = 10_000 } = {},
): Promise<string> {
  const upload = await uploader(target, size);
  const times: number[] = [];
  let failed = 0;
  const end = performance.now() + forMs;
  async function lane() {
    while (performance.now() < end && times.length < MAX_UPLOADS)
      times.push(await timed(async () => (await upload()) || failed++));
  }
  const elapsed = await timed(() => Promise.all(Array.from({ length: atOnce }, lane)));
  return `${Math.round(((times.length - failed) * 1000) / elapsed)} a second, p95 ${ms(percentile(times, 0.95))}, ${failed} failed`;
}
