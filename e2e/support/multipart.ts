// Uploads written by hand, for what no client library would send.
import { request } from "node:http";

export const MULTIPART = { "content-type": "multipart/form-data; boundary=B" };
const partHead = (disposition) => `--B\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
export const DRAFT = `${partHead('name="draft"')}true\r\n`;
export const rawForm = (disposition, bytes) =>
  Buffer.concat([Buffer.from(DRAFT + partHead(disposition)), bytes, Buffer.from("\r\n--B--\r\n")]);

export function openUpload(app, caller) {
  const upload = request(`${app.url}/receipts`, { method: "POST", headers: { ...caller.headers, ...MULTIPART } });
  upload
    .on("error", () => undefined)
    .write(`${DRAFT}${partHead('name="file"; filename="a.pdf"')}%PDF-1.4 ${" ".repeat(1000)}`);
  return upload;
}
