// The IndexedDB outbox of uploads and edits that have not reached the server. Pages and the service worker share it.
import { createStore, del, get, set, values, type UseStore } from "idb-keyval";
import type { Viewer } from "@/domain/people/viewer";

export interface OutboxEntry {
  /** Also the upload's idempotency key, so retries create only one expense. */
  key: string;
  /** The user who must be signed in to upload it. Empty for a file that was shared while nobody was signed in. */
  viewerKey: string;
  name: string;
  order: number;
  employeeId?: string;
  pageOf?: string;
  /** Set when this entry holds edits to a saved draft rather than a file to upload. */
  expenseId?: string;
  typed: object;
  isToBeSent?: boolean;
  isToBeRemoved?: boolean;
}

// Files have their own store, so that saving a keystroke does not rewrite the file.
const stores: Partial<Record<string, UseStore>> = {};
const store = (name: "rows" | "files" | "device") => (stores[name] ??= createStore(`chitbook-${name}`, name));

export const saveWaiting = (waiting: OutboxEntry) => set(waiting.key, waiting, store("rows"));

/** The bytes are copied, since a browser may keep only a reference to a camera's temporary file. */
export const saveFile = async (key: string, file: File) =>
  set(key, { name: file.name, type: file.type, bytes: await file.arrayBuffer() }, store("files"));

export async function fileOf(key: string): Promise<File | undefined> {
  const stored = await get<{ name: string; type: string; bytes: ArrayBuffer }>(key, store("files"));
  return stored && new File([stored.bytes], stored.name, { type: stored.type });
}

export const forgetWaiting = (key: string) => del(key, store("rows")).then(() => del(key, store("files")));

export const waitingFor = async (viewerKey: string) =>
  (await values<OutboxEntry>(store("rows"))).filter((waiting) => [viewerKey, ""].includes(waiting.viewerKey));

/** Caches the viewer, because the offline form needs the company's categories. Other people's names are left out. */
export const rememberViewer = (viewer: Viewer | null) =>
  set("viewer", viewer && { ...viewer, duties: undefined, assisted: [] }, store("device"));

export const lastViewer = async () => (await get<Viewer | null>("viewer", store("device"))) ?? null;

// `randomUUID` is missing on plain HTTP.
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
