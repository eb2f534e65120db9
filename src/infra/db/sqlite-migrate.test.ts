import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { settings } from "../settings";
import { migrate } from "./sqlite-migrate";

function project() {
  const folder = mkdtempSync(path.join(settings().DATA_DIR, "project-"));
  const file = path.join(folder, "test.db");
  const add = (name, sql) => {
    mkdirSync(path.join(folder, name));
    writeFileSync(path.join(folder, name, "migration.sql"), sql);
  };
  return { folder, file, add, values: () => new Database(file).prepare("SELECT * FROM t").pluck().all() };
}

test("migrations run once, and a failed upgrade changes nothing", () => {
  const { folder, file, add, values } = project();
  add("1", "CREATE TABLE t (n); INSERT INTO t VALUES (1);");
  migrate(file, folder);
  migrate(file, folder);
  add("2", "INSERT INTO t VALUES (2);");
  add("3", "NOT SQL");
  expect(() => migrate(file, folder)).toThrow(/syntax/);
  expect(values()).toEqual([1]);
});

test("an upgrade first takes a snapshot", () => {
  const { folder, file, add, values } = project();
  add("1", "CREATE TABLE t (n); INSERT INTO t VALUES (1);");
  migrate(file, folder);
  add("2", "UPDATE t SET n = 2;");
  migrate(file, folder);
  expect([values(), new Database(`${file}.before-2`).prepare("SELECT * FROM t").pluck().all()]).toEqual([[2], [1]]);
});

test("an older build refuses newer data", () => {
  const { folder, file, add } = project();
  add("1", "CREATE TABLE t (n);");
  migrate(file, folder);
  rmSync(path.join(folder, "1"), { recursive: true });
  expect(() => migrate(file, folder)).toThrow(/newer Chitbook/);
});

test("the migrations give each model of the schema its columns and indexes", () => {
  const { file } = project();
  migrate(file, "prisma/migrations");
  const db = new Database(file);
  const schema = readFileSync("prisma/schema.prisma", "utf8");
  const models = [...schema.matchAll(/^model (\w+) \{([^]*?)^\}/gm)];
  for (const [, table, body] of models) {
    const fields = [...body.matchAll(/^ {2}(\w+) +(\w+)(\?)?/gm)].filter(
      ([, , type]) => !models.some((model) => model[1] === type),
    );
    const columns = db.pragma(`table_info("${table}")`).map(({ name, notnull }) => name + (notnull ? "" : "?"));
    expect(columns.sort(), table).toEqual(fields.map(([, name, , optional = ""]) => name + optional).sort());

    const indexes = db.pragma(`index_list("${table}")`).map(({ name }) =>
      db
        .pragma(`index_info("${name}")`)
        .map((column) => column.name)
        .join(", "),
    );
    for (const [, wanted] of body.matchAll(/@@(?:index|unique)\(\[(.*?)\]/g)) expect(indexes, table).toContain(wanted);
  }
  expect(models.length).toBeGreaterThan(5);
});
