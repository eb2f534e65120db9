// What waits on this device until the server has it. The pages and the service worker share it.
import { createStore, del, get, set, values, type UseStore } from "idb-keyval";
import type { Viewer } from "@/domain/people/viewer";

export interface Waiting {
  /** It is the upload's idempotency key too, so however often it is tried, it makes one expense. */
  key: string;
  /** Whose sign-in it goes up under. It is empty for a file that was shared while nobody was signed in. */
  viewerKey: string;
  name: string;
  order: number;
  employeeId?: string;
  pageOf?: string;
  /** The draft that was typed in, where there is no file to send. */
  expenseId?: string;
  typed: object;
  isToBeSent?: boolean;
  isToBeRemoved?: boolean;
}

// Files are stored apart, so that typing does not write them again.
const stores: Partial<Record<string, UseStore>> = {};
const store = (name: "rows" | "files" | "device") => (stores[name] ??= createStore(`chitbook-${name}`, name));

export const saveWaiting = (waiting: Waiting) => set(waiting.key, waiting, store("rows"));

/** The bytes are copied, since a browser may keep only a reference to a camera's temporary file. */
export const saveFile = async (key: string, file: File) =>
  set(key, { name: file.name, type: file.type, bytes: await file.arrayBuffer() }, store("files"));

export async function fileOf(key: string): Promise<File | undefined> {
  const stored = await get<{ name: string; type: string; bytes: ArrayBuffer }>(key, store("files"));
  return stored && new File([stored.bytes], stored.name, { type: stored.type });
}

export const forgetWaiting = (key: string) => del(key, store("rows")).then(() => del(key, store("files")));

export const waitingFor = async (viewerKey: string) =>
  (await values<Waiting>(store("rows"))).filter((waiting) => [viewerKey, ""].includes(waiting.viewerKey));

/** The form needs to know the company's categories without a connection. Other people's names are left out. */
export const rememberViewer = (viewer: Viewer | null) =>
  set("viewer", viewer && { ...viewer, duties: undefined, assisted: [] }, store("device"));

export const lastViewer = async () => (await get<Viewer | null>("viewer", store("device"))) ?? null;

// `randomUUID` is missing on plain HTTP.
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
