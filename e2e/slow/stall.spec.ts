import { once } from "node:events";
import { openUpload } from "../support/multipart";
import { expect, test } from "../support/test";

test("an upload that stalls is refused, and leaves nothing", async ({ app }) => {
  const employee = await app.person();
  const before = await app.data.files();
  const upload = openUpload(app, employee);
  expect((await once(upload, "response"))[0].statusCode).toBe(408);
  expect(await app.data.files()).toEqual(before);
  upload.destroy();
});
