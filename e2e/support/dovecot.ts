import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import { expect } from "@playwright/test";
import { ImapFlow } from "imapflow";
import { freePort } from "../../scripts/free-port.mjs";

const AUTH = { user: "receipts@example.com", pass: "sample/p@ss" };

/** A real IMAP server on loopback, with one mailbox. */
export class Dovecot {
  folder = mkdtempSync(path.join(tmpdir(), "chitbook-dovecot-"));

  static async create() {
    const server = Object.assign(new Dovecot(), { port: await freePort() });
    const { folder, port } = server;
    // Dovecot refuses to keep mail as root.
    const isRoot = process.getuid() === 0;
    const { uid, gid, username } = isRoot ? { uid: 65534, gid: 65534 } : userInfo();
    mkdirSync(path.join(folder, "home"));
    for (const one of [folder, path.join(folder, "home")]) chmodSync(one, 0o777);
    const config = `base_dir = ${folder}/run\nstate_dir = ${folder}/state\nlog_path = ${folder}/log\nprotocols = imap\nlisten = 127.0.0.1
      ssl = no\ndisable_plaintext_auth = no\nmail_location = maildir:${folder}/home/mail\nfirst_valid_uid = 1\nshutdown_clients = yes
      ${isRoot ? "" : `default_login_user = ${username}\ndefault_internal_user = ${username}\ndefault_internal_group = ${username}`}
      passdb {\n driver = static\n args = password=${AUTH.pass}\n}
      userdb {\n driver = static\n args = uid=${uid} gid=${gid} home=${folder}/home\n}
      service anvil {\n chroot =\n}
      service imap-login {\n chroot =\n inet_listener imap {\n port = ${port}\n}\n inet_listener imaps {\n port = 0\n}\n}\n`;
    writeFileSync(path.join(folder, "dovecot.conf"), config);
    server.url = `imap://${encodeURIComponent(AUTH.user)}:${encodeURIComponent(AUTH.pass)}@127.0.0.1:${port}/INBOX`;
    return server.start();
  }

  async start() {
    this.process = spawn("/usr/sbin/dovecot", ["-F", "-c", path.join(this.folder, "dovecot.conf")], {
      stdio: "inherit",
    });
    await expect.poll(() => this.use(() => true).catch(() => false)).toBe(true);
    return this;
  }

  async stop() {
    if (this.process.exitCode !== null) return;
    this.process.kill();
    await once(this.process, "exit");
  }

  async destroy() {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async use(work) {
    const client = new ImapFlow({ host: "127.0.0.1", port: this.port, secure: false, auth: AUTH, logger: false }).on(
      "error",
      () => undefined,
    );
    await client.connect();
    await client.mailboxOpen("INBOX");
    return Promise.resolve(work(client)).finally(() => client.logout());
  }

  deliver(...messages) {
    return this.use(async (client) => {
      for (const raw of messages) await client.append("INBOX", raw);
    });
  }

  counts() {
    return this.use(async (client) => ({
      all: client.mailbox.exists,
      handled: (await client.search({ keyword: "ChitbookHandled" })).length,
    }));
  }
}
