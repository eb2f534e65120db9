import type { ErrorBody } from "@/domain/errors/errors";
import { Notice } from "@/ui/notice";
import { refusalOf } from "@/client/trpc";

interface Props {
  onRetry?: () => unknown;
  className?: string;
}

export function RefusalNotice({ refusal, onRetry, className }: Props & { refusal: ErrorBody }) {
  // Form fields show their own errors. A failed query (one with `onRetry`) has no form, so show the detail instead.
  const hasFields = Object.keys(refusal.fields).length > 0 && refusal.code === "invalid" && !onRetry;
  return (
    <Notice tone="bad" className={className}>
      {refusal.code === "unauthorized" ? (
        <>
          Your session has ended.{" "}
          <a href="/signin" target="_blank" className="font-medium underline">
            Sign in again
          </a>{" "}
          in a new tab, and nothing here is lost.
        </>
      ) : hasFields ? (
        "Check the marked fields."
      ) : (
        refusal.detail
      )}{" "}
      {onRetry && (
        <button type="button" className="font-medium underline" onClick={() => void onRetry()}>
          Try again
        </button>
      )}
    </Notice>
  );
}

/** Shows why a query or mutation failed, and nothing if it did not. */
export const Failure = ({ error, ...rest }: Props & { error: unknown }) =>
  error ? <RefusalNotice refusal={refusalOf(error)} {...rest} /> : null;
