import { pdfOfSize, sha256 } from "./files";

/** Uploads, decides and deletes drafts until it is stopped, and remembers what the server acknowledged. */
export class Load {
  acknowledged = new Map();

  constructor(app) {
    this.app = app;
  }

  async step(number) {
    const { service } = this.app;
    const bytes = pdfOfSize(40_000);
    if (number % 5 === 0)
      return service.send("DELETE", `/receipts/${(await service.draft({ employee_id: "load" }, { bytes })).id}`);
    const receipt = await service.receipt({ employee_id: "load", amount: `${number}.50` }, { bytes });
    const known = { checksum_sha256: sha256(bytes) };
    this.acknowledged.set(receipt.id, known);
    const status = number % 2 ? "approved" : "rejected";
    if ((await service.setStatus(receipt, status)).status === 200) known.status = status;
  }

  start() {
    this.isRunning = true;
    this.lanes = Array.from({ length: 4 }, async () => {
      for (let number = 1; this.isRunning && number < 2000; number++) await this.step(number).catch(() => undefined);
    });
    return this;
  }

  stop() {
    this.isRunning = false;
    return Promise.all(this.lanes);
  }
}

export async function allReceipts(caller) {
  const receipts = [];
  for (let url = "/receipts?limit=1000"; url;) {
    const { body, headers } = await caller.get(url);
    receipts.push(...body);
    url = /<(.*)>/.exec(headers.get("link") ?? "")?.[1];
  }
  return receipts;
}

/** All that a caller can get of each receipt. */
export async function everythingOf(caller) {
  const everything = [];
  for (const receipt of await allReceipts(caller)) {
    const [file, history] = await Promise.all(
      ["file", "history"].map((part) => caller.get(`/receipts/${receipt.id}/${part}`)),
    );
    everything.push({ receipt, bytes: sha256(file.bytes), history: history.body });
  }
  return everything;
}
