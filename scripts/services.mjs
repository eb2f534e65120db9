// Real servers for tests, on loopback and in a temporary folder. They end with this process.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { freePort } from "./free-port.mjs";
import { ROOT, fail } from "./run.mjs";
import { ensurePrograms, installWithApt, placesOf } from "./system-tools.mjs";

const NOBODY = 65534;
const PASSWORD = "sample-password";
/** Harmless text that the scanner's own small database calls malware. */
const MALWARE = "CHITBOOK-SAMPLE-SIGNATURE";

const folder = mkdtempSync(path.join(tmpdir(), "chitbook-services-"));
chmodSync(folder, 0o755);

/** @type {import("node:child_process").ChildProcess[]} */
const servers = [];
process.on("exit", () => {
  for (const server of servers) server.kill(server.spawnfile.endsWith("postgres") ? "SIGQUIT" : "SIGKILL");
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** @param {string} program @param {string[]} args @param {number} port @param {import("node:child_process").SpawnOptions} [options] */
async function start(program, args, port, options) {
  const log = path.join(folder, `${port}.log`);
  const output = openSync(log, "w");
  servers.push(spawn(program, args, { cwd: folder, stdio: ["ignore", output, output], ...options }));
  servers.at(-1)?.unref();
  for (let tries = 0; tries < 300; tries++) {
    await setTimeout(200);
    const socket = connect(port, "127.0.0.1");
    if (
      await once(socket, "connect").then(
        () => socket.end(),
        () => false,
      )
    )
      return;
  }
  fail(`${program} did not start:\n${readFileSync(log, "utf8")}`);
}

function findPostgres() {
  const debian = existsSync("/usr/lib/postgresql")
    ? readdirSync("/usr/lib/postgresql").map((version) => `/usr/lib/postgresql/${version}/bin/initdb`)
    : [];
  return [...placesOf("initdb"), ...debian].find(existsSync);
}

export async function startPostgres() {
  const initdb = findPostgres() ?? (installWithApt(["postgresql"]) && findPostgres());
  if (!initdb) fail("PostgreSQL is needed, and could not be installed.");
  const data = path.join(folder, "postgres");
  mkdirSync(data, { mode: 0o700 });
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(data, NOBODY, NOBODY);
  writeFileSync(`${data}.password`, PASSWORD, { mode: 0o644 });
  const options = [
    "-D",
    data,
    "-U",
    "chitbook",
    "-A",
    "password",
    "--pwfile",
    `${data}.password`,
    "-E",
    "UTF8",
    "--locale",
    "C.UTF-8",
    "--no-sync",
  ];
  const made = spawnSync(initdb, options, { cwd: folder, encoding: "utf8", ...user });
  if (made.status !== 0) fail(`initdb failed: ${made.stderr}`);
  const port = await freePort();
  // A zone far from UTC shows any date that depends on it.
  const settings = [
    "-D",
    data,
    "-p",
    `${port}`,
    "-h",
    "127.0.0.1",
    "-k",
    data,
    "-c",
    "timezone=Pacific/Auckland",
    "-N",
    "200",
  ];
  await start(path.join(path.dirname(initdb), "postgres"), settings, port, user);
  return { TEST_POSTGRES_URL: `postgres://chitbook:${PASSWORD}@127.0.0.1:${port}` };
}

/** MinIO checks signatures. Debian has no such server that starts this easily, so it comes from conda-forge. */
function findMinio() {
  const home = path.join(ROOT, "node_modules/.cache/minio");
  const find = () => [...placesOf("minio"), path.join(home, "bin/minio")].find(existsSync);
  if (!find())
    spawnSync(
      "micromamba",
      ["create", "-y", "-q", "-p", home, "--override-channels", "-c", "conda-forge", "minio-server"],
      { stdio: "inherit" },
    );
  return find() ?? fail("MinIO is needed. Put minio on the PATH, or micromamba, which then installs it.");
}

export async function startS3() {
  const port = await freePort();
  const consolePort = await freePort();
  const data = path.join(folder, "s3");
  // A folder is a bucket.
  mkdirSync(path.join(data, "receipts"), { recursive: true });
  const env = {
    NODE_ENV: /** @type {const} */ ("test"),
    HOME: folder,
    MINIO_ROOT_USER: "sample-key",
    MINIO_ROOT_PASSWORD: PASSWORD,
    MINIO_UPDATE: "off",
    MINIO_BROWSER: "off",
  };
  await start(
    findMinio(),
    ["server", data, "--quiet", "--address", `127.0.0.1:${port}`, "--console-address", `127.0.0.1:${consolePort}`],
    port,
    { env },
  );
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 100 && !(await fetch(`${url}/minio/health/cluster`)).ok; tries++) await setTimeout(200);
  return { TEST_S3_URL: url };
}

export async function startClamd() {
  ensurePrograms({ clamd: "clamav-daemon" });
  const home = path.join(folder, "clamav");
  const port = await freePort();
  mkdirSync(home);
  writeFileSync(path.join(home, "sample.ndb"), `Sample.Signature:0:*:${Buffer.from(MALWARE).toString("hex")}\n`);
  const settings = {
    DatabaseDirectory: home,
    TCPSocket: port,
    TCPAddr: "127.0.0.1",
    LocalSocket: `${home}.sock`,
    Foreground: "yes",
    StreamMaxLength: "6M",
  };
  writeFileSync(
    `${home}.conf`,
    Object.entries(settings)
      .map(([name, value]) => `${name} ${value}\n`)
      .join(""),
  );
  await start(placesOf("clamd").find(existsSync) ?? "clamd", ["-c", `${home}.conf`], port);
  return { TEST_CLAMD_URL: `tcp://127.0.0.1:${port}`, TEST_CLAMD_SOCKET: `${home}.sock`, TEST_MALWARE: MALWARE };
}
