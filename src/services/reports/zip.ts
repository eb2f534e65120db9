import { Readable } from "node:stream";
import ZipStream from "zip-stream";

export interface ZipEntry {
  name: string;
  /** A buffer is stored as it is, since pictures do not shrink. A stream is deflated. */
  content: Buffer | AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  date?: Date;
}

interface DirectoryWriter {
  _writeCentralFileHeader: (this: { write: (field: Buffer | string) => void }, entry: unknown) => void;
}

class Archive extends ZipStream {
  /** The library queues the whole directory at once, field by field: half a million writes for a large month. */
  override _writeCentralFileHeader(entry: unknown): void {
    const fields: Buffer[] = [];
    const { _writeCentralFileHeader: writeFields } = ZipStream.prototype as unknown as DirectoryWriter;
    writeFields.call({ write: (field) => fields.push(typeof field === "string" ? Buffer.from(field) : field) }, entry);
    this.write(Buffer.concat(fields));
  }
}

/** Takes one entry at a time, as fast as the archive is read. It turns to ZIP64 by itself past 4 GB or 65,535 entries. */
export function zipChunks(entries: AsyncIterable<ZipEntry> | Iterable<ZipEntry>): AsyncIterable<Uint8Array> {
  const zip = new Archive({ zlib: { level: 3 } });
  const add = ({ name, content, date }: ZipEntry) =>
    new Promise((resolve, reject) => {
      const store = Buffer.isBuffer(content);
      const source = store ? content : Readable.from(content, { objectMode: false }).on("error", reject);
      zip.entry(source, { name, date, store }, (error) => (error ? reject(error) : resolve(undefined)));
    });
  async function fill() {
    for await (const entry of entries) {
      await add(entry);
      // A buffer is written without regard to the reader.
      if (zip.writableNeedDrain) await new Promise((resolve) => zip.once("drain", resolve));
    }
    zip.finalize();
  }
  fill().catch((error: Error) => zip.destroy(error));
  return zip;
}
