import { refusalFrom } from "@/client/rest";
import type { ErrorBody } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";

interface Sending {
  file: File;
  employeeId: string;
  /** The same on every retry, so that a lost answer makes no second expense. */
  idempotencyKey: string;
  onProgress: (share: number) => void;
}

/** Makes a draft of a file. XMLHttpRequest, because `fetch` reports no upload progress. */
export function sendFile({
  file,
  employeeId,
  idempotencyKey,
  onProgress,
}: Sending): Promise<{ expense: Expense } | { failure: ErrorBody }> {
  const form = new FormData();
  form.set("draft", "true");
  form.set("employee_id", employeeId);
  form.set("file", file);

  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", "/receipts");
    request.setRequestHeader("Idempotency-Key", idempotencyKey);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
    request.onloadend = () => {
      if (request.status === 201 && request.response) return resolve({ expense: request.response as Expense });
      resolve({ failure: refusalFrom(request.status, request.response as ErrorBody | null) });
    };
    request.send(form);
  });
}
