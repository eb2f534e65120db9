import { once } from "node:events";
import { expect } from "@playwright/test";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { freePort } from "../../scripts/free-port.mjs";

/** A real mail server on loopback, which keeps what it gets. It knows no mailbox called "gone". */
export class Mailbox {
  mails = [];

  static async create() {
    const port = await freePort();
    return Object.assign(new Mailbox(), { port, url: `smtp://sample:p%40ss@127.0.0.1:${port}` });
  }

  async start() {
    this.server = new SMTPServer({
      disabledCommands: ["STARTTLS"],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth: ({ password }, _, done) =>
        password === "p@ss" ? done(null, { user: "sample" }) : done(new Error("Wrong password")),
      onRcptTo: ({ address }, _, done) =>
        done(address.startsWith("gone@") ? Object.assign(new Error("No such user"), { responseCode: 550 }) : null),
      onData: (stream, { hostNameAppearsAs: greeting }, done) =>
        simpleParser(stream).then((mail) => this.mails.push({ ...mail, greeting }) && done(), done),
    }).on("error", () => undefined);
    await once(this.server.listen(this.port, "127.0.0.1"), "listening");
    return this;
  }

  stop() {
    return new Promise((resolve) => this.server.close(resolve));
  }

  async find(address, subject) {
    const match = () => this.mails.find((mail) => mail.to.text === address && subject.test(mail.subject));
    await expect.poll(match, { timeout: 45_000 }).toBeDefined();
    return match();
  }
}
