import { Agent as HttpAgent, request as http, type IncomingHttpHeaders } from "node:http";
import { Agent as HttpsAgent, request as https } from "node:https";

const KEPT_BYTES = 16 * 1024 * 1024;

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  /** Only the start of a long one. */
  body: Buffer;
}

/** A server under load. Node's own client is used, since fetch would take much of a small machine for itself. */
export class Target {
  private readonly agent: HttpAgent;

  constructor(
    readonly url: string,
    private readonly key: string,
  ) {
    this.agent = new (url.startsWith("https:") ? HttpsAgent : HttpAgent)({ keepAlive: true });
  }

  send(method: string, path: string, parts: Buffer[] = [], type = "application/json"): Promise<Answer> {
    const headers = {
      "x-api-key": this.key,
      "content-type": type,
      "content-length": parts.reduce((sum, part) => sum + part.length, 0),
    };
    return new Promise((resolve, reject) => {
      const call = (this.url.startsWith("https:") ? https : http)(
        new URL(path, this.url),
        { method, headers, agent: this.agent },
        (answer) => {
          const chunks: Buffer[] = [];
          let size = 0;
          answer
            .on("data", (chunk: Buffer) => (size += chunk.length) < KEPT_BYTES && chunks.push(chunk))
            .on("error", reject);
          answer.on("end", () =>
            resolve({ status: answer.statusCode ?? 0, headers: answer.headers, body: Buffer.concat(chunks) }),
          );
        },
      ).on("error", reject);
      for (const part of parts) call.write(part);
      call.end();
    });
  }

  /** Throws for a refusal, which would be fast for the wrong reason. */
  async ok(method: string, path: string, json?: object): Promise<Answer> {
    const answer = await this.send(method, path, json && [Buffer.from(JSON.stringify(json))]);
    if (answer.status >= 300)
      throw new Error(`${method} ${path} answered ${answer.status} ${answer.body.toString().slice(0, 120)}`);
    return answer;
  }

  async json<Body>(method: string, path: string, json?: object): Promise<Body> {
    return JSON.parse((await this.ok(method, path, json)).body.toString()) as Body;
  }
}
