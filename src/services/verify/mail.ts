import { read } from "@/infra/db/client";
import { sizeAndChecksum } from "./expenses";
import type { Finding } from "./finding";

/** Checks each stored raw message against the checksum taken when it arrived. */
export async function* checkMail(): AsyncIterable<Finding> {
  const select = { digest: true, storedPath: true, fileSize: true, checksum: true };
  for (const { digest, storedPath, fileSize, checksum } of await read().receivedMail.findMany({
    where: { storedPath: { not: null } },
    select,
  })) {
    const found = await sizeAndChecksum(storedPath ?? "");
    if (found !== `${fileSize} ${checksum}`)
      yield { id: digest, problem: `the mail ${storedPath} ${found ? "has changed" : "is missing"}` };
  }
}
