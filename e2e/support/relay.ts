import { once } from "node:events";
import { connect, createServer } from "node:net";
import { freePort } from "../../scripts/free-port.mjs";

/** Stands between the app and a service on loopback, so that one test can have an outage of its own. */
export class Relay {
  sockets = new Set();

  static async to(address) {
    const url = new URL(address);
    const relay = Object.assign(new Relay(), { target: Number(url.port), port: await freePort() });
    url.port = String(relay.port);
    await relay.open();
    return Object.assign(relay, { url: url.href });
  }

  async open() {
    this.server = createServer((inward) => {
      const outward = connect(this.target, "127.0.0.1");
      for (const socket of [inward, outward])
        this.sockets.add(socket.on("error", () => [inward, outward].forEach((one) => one.destroy())));
      inward.pipe(outward).pipe(inward);
    }).unref();
    await once(this.server.listen(this.port, "127.0.0.1"), "listening");
  }

  cut() {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }
}
