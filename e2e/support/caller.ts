import { expect } from "@playwright/test";
import { CLAIM, uniquePdf } from "./files";

/** One caller's view of the API. */
export class Caller {
  constructor(url, headers) {
    this.url = url;
    this.headers = headers;
  }

  async send(method, path, body, headers = {}) {
    let answer = await fetch(new URL(path, this.url), {
      method,
      body,
      headers: { ...this.headers, ...headers },
      redirect: "manual",
    });
    if (answer.headers.get("location")?.includes("X-Amz-Signature"))
      answer = await fetch(answer.headers.get("location"));
    const bytes = Buffer.from(await answer.arrayBuffer());
    const isJson = bytes.length > 0 && answer.headers.get("content-type")?.includes("json");
    return {
      status: answer.status,
      headers: answer.headers,
      bytes,
      body: isJson ? JSON.parse(bytes.toString()) : undefined,
    };
  }

  get(path, headers) {
    return this.send("GET", path, undefined, headers);
  }

  json(method, path, value, headers) {
    return this.send(method, path, JSON.stringify(value), { "content-type": "application/json", ...headers });
  }

  patch(path, value, headers) {
    return this.json("PATCH", path, value, headers);
  }

  setStatus(receipt, status, more = {}) {
    return this.patch(`/receipts/${receipt.id}/status`, { status, ...more });
  }

  /** A field set to undefined is left out. */
  upload(fields = {}, { bytes = uniquePdf(), name = "receipt.pdf", type = "", headers = {} } = {}) {
    const form = new FormData();
    form.set("file", new File([bytes], name, { type }));
    for (const [field, value] of Object.entries({ ...CLAIM, ...fields }))
      if (value !== undefined) form.set(field, value);
    return this.send("POST", "/receipts", form, headers);
  }

  /** An upload that is expected to work. */
  async receipt(fields, file) {
    const { status, body } = await this.upload(fields, file);
    if (status !== 201) throw new Error(`The upload was refused: ${JSON.stringify(body)}`);
    return body;
  }

  draft(fields = {}, file = undefined) {
    return this.receipt(
      { draft: "true", merchant: undefined, amount: undefined, expense_date: undefined, ...fields },
      file,
    );
  }

  addFile({ id }, { bytes = uniquePdf(), name = "page.pdf", headers = {} } = {}) {
    const form = new FormData();
    form.set("file", new File([bytes], name));
    return this.send("POST", `/receipts/${id}/files`, form, headers);
  }

  batch(files, fields = {}, headers = {}) {
    const form = new FormData();
    for (const [name, bytes] of Object.entries(files)) form.append("file", new File([bytes], name));
    for (const [field, value] of Object.entries(fields)) form.set(field, value);
    return this.send("POST", "/receipts/batch", form, headers);
  }

  async fresh({ id }) {
    return (await this.get(`/receipts/${id}`)).body;
  }

  /** The receipt, once it has been read. */
  async read(receipt) {
    await expect.poll(async () => (await this.fresh(receipt)).reading.status, { timeout: 90_000 }).not.toBe("pending");
    return this.fresh(receipt);
  }

  async query(procedure, input) {
    const search = input === undefined ? "" : `?input=${encodeURIComponent(JSON.stringify(input))}`;
    return unwrap(await this.get(`/api/trpc/${procedure}${search}`));
  }

  async mutate(procedure, input, headers) {
    return unwrap(await this.json("POST", `/api/trpc/${procedure}`, input, headers));
  }
}

const unwrap = (answer) => ({
  ...answer,
  body: answer.body.error ? answer.body.error.data.refusal : answer.body.result?.data,
});
