import { readFileSync } from "node:fs";
import path from "node:path";
import { RELEASES, expectWhole, unpack } from "../support/released";
import { test } from "../support/test";

for (const release of RELEASES) {
  test(`a pg_dump of ${release} opens whole`, async ({ newApp }) => {
    const app = await newApp({ UPLOAD_DIR: "" });
    const scene = unpack(release, "postgres.zip", app.folder);
    // The dump's backslash commands are for psql alone.
    await app.data.sql(readFileSync(path.join(app.folder, "dump.sql"), "utf8").replace(/^\\\w*restrict .*$/gm, ""));
    await expectWhole(app, scene);
  });
}
