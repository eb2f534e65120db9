import { refusalFrom } from "@/client/rest";
import type { ErrorBody } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";

/** A connection that only hangs would otherwise never fail, and so never be tried again. */
const STALL_MS = 20_000;

interface Sending {
  file: File;
  employeeId: string;
  /** The server refuses the file if someone else is signed in by now. */
  viewerKey: string;
  /** The same on every retry, so that a lost answer makes no second expense. */
  idempotencyKey: string;
  onProgress: (share: number) => void;
  /** The expense that it is added to. */
  pageOf?: string;
}

/** Makes a draft of a file, or adds it to one. XMLHttpRequest, because `fetch` reports no upload progress. */
export function sendFile({
  file,
  employeeId,
  viewerKey,
  idempotencyKey,
  onProgress,
  pageOf,
}: Sending): Promise<{ expense: Expense } | { failure: ErrorBody }> {
  const form = new FormData();
  if (!pageOf) form.set("draft", "true");
  if (!pageOf) form.set("employee_id", employeeId);
  form.set("file", file);

  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", pageOf ? `/receipts/${pageOf}/files` : "/receipts");
    request.setRequestHeader("Idempotency-Key", idempotencyKey);
    request.responseType = "json";
    request.setRequestHeader("X-Chitbook-Person", encodeURIComponent(viewerKey));
    let stall = setTimeout(() => request.abort(), STALL_MS);
    request.upload.onprogress = ({ loaded, total }) => {
      clearTimeout(stall);
      stall = setTimeout(() => request.abort(), STALL_MS);
      onProgress(total ? loaded / total : 0);
    };
    request.onloadend = () => {
      clearTimeout(stall);
      if (request.status === 201 && request.response) return resolve({ expense: request.response as Expense });
      resolve({ failure: refusalFrom(request.status, request.response as ErrorBody | null) });
    };
    request.send(form);
  });
}
