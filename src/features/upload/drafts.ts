import type { Expense } from "@/domain/expenses/expense";
import type { Viewer } from "@/domain/people/viewer";
import { DraftStore } from "./draft-store";
import { OfflineReplay } from "./offline-replay";
import { UploadQueue } from "./upload-queue";

export interface Drafts {
  store: DraftStore;
  uploads: UploadQueue;
  replay: OfflineReplay;
}

export function createDrafts(saved: Expense[], viewer: Viewer, locale: string): Drafts {
  const store = new DraftStore(saved, viewer, locale);
  const uploads = new UploadQueue(store);
  return { store, uploads, replay: new OfflineReplay(store, uploads) };
}
