import { counted } from "@/domain/text/text";
import { Notice } from "@/ui/notice";
import { isRetryable, type Draft } from "./draft";

/** Warns about receipts that have not reached the server yet. */
export function WaitingNotice({ all, isCutOff }: { all: Draft[]; isCutOff: boolean }) {
  const waiting = all.filter(isRetryable);
  if (waiting.length === 0)
    return (
      isCutOff && (
        <Notice tone="warn">There is no connection. Photos wait on this device, and go up when there is one.</Notice>
      )
    );
  return (
    <Notice tone="warn">
      Not yet safe on the server:{" "}
      {counted(new Set(waiting.map((one) => one.pageOf ?? one.expense?.id ?? one.key)).size, "receipt")}.{" "}
      {waiting.some(({ failure }) => failure?.code === "unauthorized") && (
        <>
          Your session has ended, so{" "}
          <a href="/signin" target="_blank" className="font-medium underline">
            sign in
          </a>{" "}
          first.{" "}
        </>
      )}
      {waiting.every(({ isKept }) => isKept)
        ? "All is kept on this device, even if you close the browser, and goes up by itself when this page can reach the server."
        : "This browser cannot keep it, so leave the page open until it has gone up."}
    </Notice>
  );
}
