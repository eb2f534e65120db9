import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { client, fieldErrorsOf, refusalOf, useTRPC } from "@/client/trpc";
import { TextField } from "@/ui/field";

/** Call this with a form's values before a change that needs a fresh proof. */
export async function confirmWith(valueOf: (name: string) => string): Promise<void> {
  if (valueOf("asks_proof")) await client.account.confirm.mutate({ proof: valueOf("proof") });
}

export const needsProof = (error: unknown) =>
  Boolean(error) && (refusalOf(error).code === "confirm" || "proof" in fieldErrorsOf(error));

/** Someone who has only single sign-on has nothing to type here, and signs in again instead. */
export function ProofField({ error }: { error: unknown }) {
  const { data } = useQuery(useTRPC().account.secondFactor.queryOptions());
  const input = useRef<HTMLInputElement>(null);
  // On a phone the field may lie below the fold when it appears or is refused.
  useEffect(() => void (needsProof(error) && input.current?.focus()), [error]);
  if (data && !data.is_on && !data.has_password) return null;
  return (
    <>
      <input type="hidden" name="asks_proof" value="yes" />
      <TextField
        label={data?.is_on ? "Your password or a code" : "Your password"}
        ref={input}
        name="proof"
        type="password"
        autoComplete="current-password"
        hint="This confirms that it is you."
        error={fieldErrorsOf(error).proof}
      />
    </>
  );
}
