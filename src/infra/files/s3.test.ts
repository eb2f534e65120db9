import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { s3Store } from "./s3";

const listing = (inner) => `<ListBucketResult>${inner}</ListBucketResult>`;

/** A store on loopback that misbehaves in the ways that real ones may. */
const server = createServer(({ url }, answer) => {
  if (url.includes("denied")) return answer.writeHead(403).end("<Error><Code>AccessDenied</Code></Error>");
  if (url.includes("broken"))
    return answer.writeHead(200, { "content-length": 100 }).write("a", () => setTimeout(() => answer.destroy(), 200));
  answer.end(
    url.includes("continuation-token=next")
      ? listing("<Contents><Key>2026/a.pdf</Key></Contents>")
      : listing("<IsTruncated>true</IsTruncated><NextContinuationToken>next</NextContinuationToken>"),
  );
});
let store;

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  vi.stubEnv("AWS_ENDPOINT_URL", `http://127.0.0.1:${server.address().port}`);
  for (const name of ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"]) vi.stubEnv(name, "sample");
  vi.stubEnv("AWS_EC2_METADATA_DISABLED", "true");
  store = s3Store({ bucket: "sample", prefix: "" });
});
afterAll(() => void server.close());

test("a body that breaks off is an outage, and a 403 is not", async () => {
  await expect(store.open("broken").then(buffer)).rejects.toMatchObject({ status: 503, code: "unavailable" });
  await expect(store.open("denied")).rejects.toMatchObject({ status: 503, code: "store_denied" });
});

test("a listing goes on past an empty page", async () => {
  const paths = [];
  for await (const { path } of store.list("2026")) paths.push(path);
  expect(paths).toEqual(["2026/a.pdf"]);
});
