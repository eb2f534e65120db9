import sharp from "sharp";
import { heic, marked, markedCorner, pdf, uniquePdf } from "../support/files";
import { expect, test } from "../support/test";

test("a download has Range and ETag, and can run no script", async ({ newApp }) => {
  const app = await newApp.running({ S3_SIGNED_URLS: "false" });
  const employee = await app.person();
  const bytes = uniquePdf();
  const url = `/receipts/${(await employee.receipt({}, { bytes })).id}/file`;
  const { headers } = await employee.get(url);

  expect(headers.get("content-security-policy")).toContain("sandbox");
  expect(headers.get("x-content-type-options")).toBe("nosniff");
  expect(headers.get("cache-control")).toBe("private, no-cache");
  expect((await employee.get(url, { "if-none-match": headers.get("etag") })).status).toBe(304);
  expect((await (await app.person()).get(url, { "if-none-match": headers.get("etag") })).status).toBe(404);
  expect((await employee.send("HEAD", url)).headers.get("content-length")).toBe(String(bytes.length));

  const part = await employee.get(url, { range: "bytes=5-14" });
  expect([part.status, part.headers.get("content-range"), part.bytes]).toEqual([
    206,
    `bytes 5-14/${bytes.length}`,
    bytes.subarray(5, 15),
  ]);
  expect((await employee.get(url, { range: "bytes=-4" })).bytes).toEqual(bytes.subarray(-4));
  expect((await employee.get(url, { range: "bytes=-999999" })).bytes).toEqual(bytes);
  expect((await employee.get(url, { range: "bytes=999999-" })).status).toBe(416);
  expect((await employee.get(url, { range: "bytes=0-1", "if-range": '"other"' })).status).toBe(200);
});

/** The pixels as a camera stores them for each EXIF orientation, so that they show upright. */
async function storedAs(orientation) {
  const [mirrored, degrees] = [
    [false, 0],
    [true, 0],
    [false, 180],
    [true, 180],
    [true, 270],
    [false, 270],
    [true, 90],
    [false, 90],
  ][orientation - 1];
  const flipped = await marked().flop(mirrored).png().toBuffer();
  return sharp(flipped).rotate(degrees).withMetadata({ orientation }).jpeg().toBuffer();
}

async function turnedPdf() {
  const bytes = await pdf([[]], { size: [400, 300], compress: false });
  const drawn = bytes
    .toString("latin1")
    .replace("/Type /Page\n", "/Type /Page /Rotate 90\n")
    .replace("1 0 0 -1 0 300 cm", "20 20 100 100 re f");
  return Buffer.from(drawn, "latin1");
}

test("a preview is an upright JPEG on white, for every type and orientation", async ({ app }) => {
  const employee = await app.person();
  const files = {
    ...Object.fromEntries(
      await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(async (turn) => [`orientation ${turn}`, await storedAs(turn)])),
    ),
    heic: heic(),
    cmyk: await marked().flatten().toColourspace("cmyk").jpeg().toBuffer(),
    transparent: await marked("none").png().toBuffer(),
    "16-bit grey": await marked().flatten().toColourspace("grey16").png().toBuffer(),
    webp: await marked("none").webp().toBuffer(),
    "turned PDF": await turnedPdf(),
  };
  for (const [kind, bytes] of Object.entries(files)) {
    const { id } = await employee.receipt({}, { bytes });
    for (const size of ["full", "thumb"]) {
      const preview = (await employee.get(`/receipts/${id}/preview?size=${size}`)).bytes;
      const { format, space, width, height, exif } = await sharp(preview).metadata();
      expect([format, space, exif, width / height, await markedCorner(preview)], kind).toEqual([
        "jpeg",
        "srgb",
        undefined,
        0.75,
        "top left",
      ]);
      expect((await sharp(preview).stats()).channels[0].mean, kind).toBeGreaterThan(220);
    }
  }
});

test("every page of a PDF has a preview, and its properties are given", async ({ app }) => {
  const employee = await app.person();
  const info = { Title: "Reçu 領収書", Producer: "Sample Till", CreationDate: new Date("2026-02-27T09:30:00Z") };
  const { id } = await employee.receipt({}, { bytes: await pdf([["one"], ["two"]], { info }) });
  const pages = await Promise.all([1, 2, 3].map((page) => employee.get(`/receipts/${id}/preview?page=${page}`)));

  expect(pages.map(({ status }) => status)).toEqual([200, 200, 404]);
  expect(pages[0].bytes).not.toEqual(pages[1].bytes);
  expect((await employee.get(`/receipts/${id}/metadata`)).body).toEqual({
    ...{ width: 300, height: 400, pages: 2 },
    ...{ created: "2026-02-27T09:30:00Z", producer: "Sample Till", title: "Reçu 領収書" },
  });
});

test("a photo's metadata names the camera and never the place", async ({ app }) => {
  const employee = await app.person();
  const exif = {
    IFD0: { Make: "Sample", Model: "Phone 3" },
    IFD2: { DateTimeOriginal: "2026:02:27 12:41:05", OffsetTimeOriginal: "+08:00" },
    IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 3230/100" },
  };
  const { id } = await employee.receipt({}, { bytes: await marked().withExif(exif).jpeg().toBuffer() });
  expect((await employee.get(`/receipts/${id}/metadata`)).body).toEqual({
    ...{ width: 300, height: 400, pages: 1 },
    ...{ created: "2026-02-27T12:41:05+08:00", producer: "Sample Phone 3", title: null },
  });
  expect((await employee.get(`/receipts/${id}/preview`)).bytes.includes("Exif")).toBe(false);
});

test("a file that cannot be shown says why, and is kept", async ({ app }) => {
  const employee = await app.person();
  const giant = await marked().jpeg().toBuffer();
  giant.writeUInt32BE(0xea60ea60, giant.indexOf(Buffer.from([0xff, 0xc0])) + 5); // 60,000 pixels each way
  const files = [
    [/password/, await pdf([["Locked"]], { userPassword: "secret" })],
    [/damaged/, Buffer.from("%PDF-1.7 and nothing more")],
    [/damaged/, Buffer.from([0xff, 0xd8, 0xff, 0xe0, 1, 2, 3])],
    [/limit/, giant],
  ];
  for (const [cause, bytes] of files) {
    const { id } = await employee.receipt({}, { bytes });
    expect(await employee.get(`/receipts/${id}/preview`)).toMatchObject({
      status: 422,
      body: { code: "unreadable", detail: expect.stringMatching(cause) },
    });
    expect((await employee.get(`/receipts/${id}/metadata`)).body.title).toBeNull();
    expect((await employee.get(`/receipts/${id}/file`)).bytes).toEqual(bytes);
  }
});
