import { mkdirSync } from "node:fs";
import { newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

test("a backup goes into a folder that holds only a NAS's own entries", async ({ newApp }) => {
  const { app } = await newCompany(newApp);
  for (const name of ["nas/@eaDir", "nas/#recycle", "nas/$RECYCLE.BIN", "used/@eaDir", "used/photos"])
    mkdirSync(`${app.folder}/${name}`, { recursive: true });
  expect((await app.cli(["backup", `${app.folder}/nas`])).code).toBe(0);
  expect((await app.cli(["backup", `${app.folder}/used`])).stderr).toContain("other files");
});

test("a dry run of an import changes nothing, however it is spelt", async ({ newApp }) => {
  const { admin } = await newCompany(newApp);
  for (const flag of ["preview", "dry_run", "dry-run"]) {
    const table = "employee_id,name,email\nnew,Sample New,new@example.com";
    expect((await admin.send("POST", `/people/import?${flag}=true`, table)).body.added).toBe(1);
  }
  expect((await admin.query("people.list")).body).toHaveLength(1);
});
