// Where an app under test keeps its data. `npm run test:services` sets the TEST_ addresses; without them it is SQLite and disk.
import { randomUUID } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { S3 } from "@aws-sdk/client-s3";
import Database from "better-sqlite3";
import pg from "pg";

const { TEST_POSTGRES_URL, TEST_S3_URL, TEST_CLAMD_URL } = process.env;
const WRITE_LOCK = "SELECT pg_advisory_xact_lock(hashtext('chitbook'))";
const BUCKET = "receipts";
const credentials = { accessKeyId: "sample-key", secretAccessKey: "sample-password" };

export const ON_ONE_MACHINE = { DATABASE_URL: "", UPLOAD_DIR: "" };

async function onPostgres(connectionString, query) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return (await client.query(query).finally(() => client.end())).rows;
}

/** A new database and a new prefix in the bucket. */
export async function backendSettings() {
  if (!TEST_POSTGRES_URL) return {};
  const name = `test_${randomUUID().slice(0, 8)}`;
  await onPostgres(`${TEST_POSTGRES_URL}/postgres`, `CREATE DATABASE ${name}`);
  const DATABASE_URL = `${TEST_POSTGRES_URL}/${name}`;
  if (!TEST_S3_URL) return { DATABASE_URL };
  return {
    ...{
      DATABASE_URL,
      UPLOAD_DIR: `s3://${BUCKET}/${name}`,
      CLAMD_URL: TEST_CLAMD_URL,
    },
    ...{
      AWS_ENDPOINT_URL: TEST_S3_URL,
      AWS_ACCESS_KEY_ID: credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
      AWS_EC2_METADATA_DISABLED: "true",
    },
  };
}

function filesUnder(folder) {
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)));
}

/** The app's data from behind its back. */
export class Backend {
  constructor(env) {
    this.env = env;
    this.folder = path.join(env.DATA_DIR, "receipts");
    this.prefix = env.UPLOAD_DIR?.split("/")[3];
    const options = { region: "us-east-1", forcePathStyle: true, requestChecksumCalculation: "WHEN_REQUIRED" };
    if (this.prefix) this.s3 = new S3({ endpoint: TEST_S3_URL, credentials, ...options });
  }

  async sql(query) {
    if (this.env.DATABASE_URL) return onPostgres(this.env.DATABASE_URL, query);
    const db = new Database(path.join(this.env.DATA_DIR, "chitbook.db"));
    const statement = db.prepare(query);
    const rows = statement.reader ? statement.all() : statement.run();
    db.close();
    return rows;
  }

  /** Takes the place of this app's database, which nothing has opened yet. */
  async copyDatabase({ env }) {
    if (!env.DATABASE_URL)
      return copyFileSync(path.join(env.DATA_DIR, "chitbook.db"), path.join(this.env.DATA_DIR, "chitbook.db"));
    const [name, template] = [this.env, env].map(({ DATABASE_URL }) => new URL(DATABASE_URL).pathname.slice(1));
    for (const query of [`DROP DATABASE ${name}`, `CREATE DATABASE ${name} TEMPLATE ${template}`])
      await onPostgres(`${TEST_POSTGRES_URL}/postgres`, query);
  }

  /** The rows of each table, as JSON. The search index follows its table by itself. */
  async allRows() {
    const tables = await this.sql(
      this.env.DATABASE_URL
        ? "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'"
        : "SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
    );
    const rows = {};
    for (const { name } of tables)
      rows[name] = this.env.DATABASE_URL
        ? (await this.sql(`SELECT to_json(t) AS row FROM "${name}" t`)).map(({ row }) => row)
        : await this.sql(`SELECT * FROM "${name}"`);
    return rows;
  }

  async replaceRows(rowsByTable) {
    const tables = Object.entries(rowsByTable);
    if (this.env.DATABASE_URL) {
      const statements = tables.map(
        ([name, rows]) =>
          `DELETE FROM "${name}"; INSERT INTO "${name}" SELECT * FROM json_populate_recordset(NULL::"${name}", $$${JSON.stringify(rows)}$$)`,
      );
      // One text is one transaction. It takes the app's write lock, and turns the foreign keys off.
      return this.sql([WRITE_LOCK, "SET session_replication_role = replica", ...statements].join(";"));
    }
    const db = new Database(path.join(this.env.DATA_DIR, "chitbook.db"));
    db.pragma("foreign_keys = OFF");
    db.transaction(() => {
      for (const [name, rows] of tables) {
        db.exec(`DELETE FROM "${name}"`);
        for (const values of rows.map(Object.values))
          db.prepare(`INSERT INTO "${name}" VALUES (${values.map(() => "?")})`).run(values);
      }
    }).immediate();
    db.close();
  }

  /** All that the database holds, as someone who copied it would see it. */
  async dump() {
    if (!this.env.DATABASE_URL) {
      const files = readdirSync(this.env.DATA_DIR).filter((name) => name.startsWith("chitbook.db"));
      return files.map((name) => readFileSync(path.join(this.env.DATA_DIR, name), "latin1")).join();
    }
    const everything = "query_to_xml(format('SELECT * FROM %I.%I', schemaname, tablename), true, false, '')";
    return JSON.stringify(
      await this.sql(`SELECT ${everything} FROM pg_tables WHERE schemaname IN ('public', 'pgboss')`),
    );
  }

  object(storedPath) {
    return { Bucket: BUCKET, Key: `${this.prefix}/${storedPath}` };
  }

  /** Stored and half-written files alike. */
  async files() {
    const { Contents = [] } = (await this.s3?.listObjectsV2({ Bucket: BUCKET, Prefix: `${this.prefix}/` })) ?? {};
    return [...filesUnder(this.folder), ...Contents.map(({ Key }) => Key.slice(this.prefix.length + 1))].sort();
  }

  async read(storedPath) {
    if (!this.s3) return readFileSync(path.join(this.folder, storedPath));
    return Buffer.from(await (await this.s3.getObject(this.object(storedPath))).Body.transformToByteArray());
  }

  async write(storedPath, Body) {
    if (this.s3) return this.s3.putObject({ ...this.object(storedPath), Body });
    mkdirSync(path.dirname(path.join(this.folder, storedPath)), { recursive: true });
    writeFileSync(path.join(this.folder, storedPath), Body);
  }

  async remove(storedPath) {
    return this.s3 ? this.s3.deleteObject(this.object(storedPath)) : rmSync(path.join(this.folder, storedPath));
  }
}
