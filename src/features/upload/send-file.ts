import { refusalFrom } from "@/client/rest";
import type { ErrorBody } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";

/** Abort after this long without progress. A hung connection would otherwise never fail, and never be retried. */
const STALL_MS = 20_000;

interface SendFileOptions {
  file: File;
  employeeId: string;
  /** The server refuses the file if someone else is signed in by now. */
  viewerKey: string;
  /** The same on every retry, so that a lost response does not create a second expense. */
  idempotencyKey: string;
  onProgress: (share: number) => void;
  /** The id of the expense to add the file to. */
  pageOf?: string;
}

/** Uploads a file as a new draft or an extra page. Uses XMLHttpRequest, because `fetch` reports no upload progress. */
export function sendFile({
  file,
  employeeId,
  viewerKey,
  idempotencyKey,
  onProgress,
  pageOf,
}: SendFileOptions): Promise<{ expense: Expense } | { failure: ErrorBody }> {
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
