import { Readable } from "node:stream";
import ZipStream from "zip-stream";

export interface ZipEntry {
  name: string;
  /** A buffer is stored uncompressed, since images do not shrink. A stream is deflated. */
  content: Buffer | AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  date?: Date;
}

/** Streams a ZIP one entry at a time, with backpressure. It switches to ZIP64 past 4 GB or 65,535 entries. */
export function zipChunks(entries: AsyncIterable<ZipEntry> | Iterable<ZipEntry>): AsyncIterable<Uint8Array> {
  const zip = new ZipStream({ zlib: { level: 3 } });
  const add = ({ name, content, date }: ZipEntry) =>
    new Promise((resolve, reject) => {
      const store = Buffer.isBuffer(content);
      const source = store ? content : Readable.from(content, { objectMode: false }).on("error", reject);
      zip.entry(source, { name, date, store }, (error) => (error ? reject(error) : resolve(undefined)));
    });
  async function fill() {
    for await (const entry of entries) {
      await add(entry);
      // Writing a buffer ignores backpressure, so wait here for the stream to drain.
      if (zip.writableNeedDrain) await new Promise((resolve) => zip.once("drain", resolve));
    }
    zip.finalize();
  }
  fill().catch((error: Error) => zip.destroy(error));
  return zip;
}
