import { createReadStream } from "node:fs";
import { connect, type Socket } from "node:net";
import { unavailable } from "@/domain/errors/errors";
import { log } from "./log";
import { settings } from "./settings";

const DEFAULT_PORT = 3310;
const TIMEOUT_MS = 60_000;
const MAX_REPLY = 1024;

function connectTo(address: string): Socket {
  if (!address.startsWith("tcp:")) return connect(address.replace(/^unix:(\/\/)?/, ""));
  const { hostname, port } = new URL(address);
  return connect(Number(port) || DEFAULT_PORT, hostname.replace(/^\[|\]$/g, ""));
}

/** Sends the file with clamd's INSTREAM protocol: length-prefixed chunks, ended by a zero length. */
async function send(socket: Socket, file: string): Promise<void> {
  socket.write("zINSTREAM\0");
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(chunk.length);
    await new Promise((resolve, reject) =>
      socket.write(Buffer.concat([length, chunk]), (error) => (error ? reject(error) : resolve(undefined))),
    );
  }
  socket.write(Buffer.alloc(4));
}

/** Keeps the socket fully open until the reply arrives, because clamd may drop a half-closed connection. */
async function ask(address: string, file: string): Promise<string> {
  const socket = connectTo(address).setTimeout(TIMEOUT_MS, () => socket.destroy(new Error("timed out")));
  send(socket, file).catch((error: Error) => socket.destroy(error));
  let reply = "";
  for await (const chunk of socket) if ((reply += String(chunk)).includes("\0") || reply.length > MAX_REPLY) break;
  return reply;
}

/** Returns the malware's name, or null if the file is clean or no scanner is configured. Throws on any other reply. */
export async function findMalware(file: string): Promise<string | null> {
  const { CLAMD_URL } = settings();
  if (!CLAMD_URL) return null;
  const reply = await ask(CLAMD_URL, file).catch(String);
  if (reply === "stream: OK\0") return null;
  const found = /^stream: (.+) FOUND\0/.exec(reply)?.[1];
  if (found) return found;
  log().error({ reply }, "the virus scanner gave no verdict");
  throw unavailable("The virus scanner", "scanner_unavailable");
}
