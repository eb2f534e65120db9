import { createHash } from "node:crypto";
import { readFile, rm } from "node:fs/promises";
import { GetObjectCommand, S3, S3ServiceException, paginateListObjectsV2 } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { Refusal, unavailable } from "@/domain/errors/errors";
import { log } from "../log";
import { configureAws, settings } from "../settings";
import { missingFile, type FileStore } from "./store";

const SIGNED_SECONDS = 60;

function refuse(err: unknown): never {
  const isDenied = err instanceof S3ServiceException && err.$metadata.httpStatusCode === 403;
  log().error({ err }, isDenied ? "the S3 store refused the key" : "the S3 store failed");
  if (err instanceof Error && /StorageFull|Quota/.test(err.name))
    throw new Refusal(507, "disk_full", "The file store is full. Nothing was saved.");
  // A wrong key or a missing permission is not an outage. Waiting cannot fix it, so jobs use up their retries and fail.
  if (isDenied)
    throw new Refusal(503, "store_denied", `The file store denies access (${err.name}). Check its key and its rights.`);
  throw unavailable("The file store");
}

/** A body can stall or break off long after its request has succeeded. */
async function* guarded(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  try {
    yield* body;
  } catch (error) {
    refuse(error);
  }
}

export function s3Store({ bucket: Bucket, prefix }: { bucket: string; prefix: string }): FileStore {
  const { region, hasOwnEndpoint } = configureAws();
  const client = new S3({
    region,
    forcePathStyle: hasOwnEndpoint,
    followRegionRedirects: true,
    // Stores other than AWS refuse the newer checksums, or keep them as content. Content-MD5 works everywhere.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    requestHandler: { connectionTimeout: 5000, socketTimeout: 20_000 },
  });
  const object = (path: string) => ({ Bucket, Key: prefix + path });

  async function remove(path: string): Promise<void> {
    // Google's store answers 404 where S3 answers 204.
    await client.deleteObject(object(path)).catch((error: Error) => error.name === "NoSuchKey" || refuse(error));
  }

  const signedUrl: FileStore["signedUrl"] = (path, { type, disposition }) => {
    const headers = {
      ResponseContentType: type,
      ResponseContentDisposition: disposition,
      ResponseCacheControl: "private, no-store",
    };
    return getSignedUrl(client, new GetObjectCommand({ ...object(path), ...headers }), {
      expiresIn: SIGNED_SECONDS,
    }).catch(refuse);
  };

  return {
    remove,
    signedUrl: settings().S3_SIGNED_URLS ? signedUrl : undefined,
    // An empty listing is the cheapest call that needs the bucket and the rights to it.
    check: async () => void (await client.listObjectsV2({ Bucket, Prefix: `${prefix}.ready` }).catch(refuse)),

    async keep(localFile, path, ContentType) {
      // The file is buffered, since the library cannot retry a stream.
      const Body = await readFile(localFile);
      await client
        .putObject({ ...object(path), Body, ContentType, ContentMD5: createHash("md5").update(Body).digest("base64") })
        .catch(refuse);
      await rm(localFile);
    },

    async open(path, range) {
      const { Body } = await client
        .getObject({ ...object(path), Range: range && `bytes=${range.start}-${range.end}` })
        .catch((error: Error) => {
          throw error.name === "NoSuchKey" ? missingFile(path) : refuse(error);
        });
      return guarded(Body as AsyncIterable<Uint8Array>);
    },

    async move(path, to) {
      const CopySource = `${Bucket}/${prefix}${path}`.split("/").map(encodeURIComponent).join("/");
      await client.copyObject({ ...object(to), CopySource }).catch(refuse);
      await remove(path);
    },

    async *list(folder) {
      const pages = paginateListObjectsV2({ client }, { Bucket, Prefix: `${prefix}${folder}/` });
      try {
        for await (const { Contents = [] } of pages)
          for (const { Key = "", LastModified = new Date() } of Contents)
            yield { path: Key.slice(prefix.length), writtenAt: LastModified };
      } catch (error) {
        refuse(error);
      }
    },
  };
}
