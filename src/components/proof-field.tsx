import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { client, fieldErrorsOf, refusalOf, useTRPC } from "@/client/trpc";
import { TextField } from "@/ui/field";

/** Re-authenticates with the form's `ProofField`, if it is shown. Call it before a change that requires this. */
export async function reauthenticate(valueOf: (name: string) => string): Promise<void> {
  if (valueOf("asks_proof")) await client.account.confirm.mutate({ proof: valueOf("proof") });
}

export const needsProof = (error: unknown) =>
  Boolean(error) && (refusalOf(error).code === "confirm" || "proof" in fieldErrorsOf(error));

/** Asks for a password or a code. Users who have only single sign-on see nothing, and must sign in again instead. */
export function ProofField({ error }: { error: unknown }) {
  const { data } = useQuery(useTRPC().account.secondFactor.queryOptions());
  const input = useRef<HTMLInputElement>(null);
  // Focusing scrolls the field into view: on a phone it may be below the fold when it appears or has an error.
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
