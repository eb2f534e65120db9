"use client";

import { useMutation } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import { signIn } from "next-auth/react";
import { Button } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Form } from "@/ui/form";
import { Notice } from "@/ui/notice";
import { enter } from "./enter";
import { ForgotPassword } from "./forgot-password";

interface Props {
  next: string;
  canReset: boolean;
  hasSso: boolean;
  /** next-auth's word for why single sign-on failed. */
  ssoError?: string;
}

const NOT_KNOWN = "That account has no verified e-mail address of an active person here. Ask an admin.";

export function SignInForm({ next, canReset, hasSso, ssoError }: Props) {
  const sso = useMutation({ mutationFn: () => signIn("oidc", { callbackUrl: next }) });
  const attempt = useMutation({
    mutationFn: (valueOf: (name: string) => string) => enter(valueOf("email"), valueOf("password"), next),
  });
  return (
    <div className="card space-y-4 p-5">
      {hasSso && (
        <div className="space-y-4 border-b pb-4">
          {(ssoError ?? sso.error) && (
            <Notice tone="bad">
              {ssoError === "AccessDenied" ? NOT_KNOWN : "Single sign-on did not work. Try again."}
            </Notice>
          )}
          <Button icon={KeyRound} className="w-full" disabled={sso.isPending} onClick={() => sso.mutate()}>
            Use single sign-on
          </Button>
        </div>
      )}
      <Form onSubmit={attempt.mutate}>
        <TextField label="E-mail" name="email" type="email" autoComplete="username" autoFocus />
        <TextField label="Password" name="password" type="password" autoComplete="current-password" />
        {attempt.error && <Notice tone="bad">{attempt.error.message}</Notice>}
        <Button type="submit" tone="primary" className="w-full" disabled={attempt.isPending || attempt.isSuccess}>
          Sign in
        </Button>
      </Form>
      {canReset ? (
        <ForgotPassword />
      ) : (
        <p className="text-xs text-muted">Forgot your password? An admin can give you a link to set a new one.</p>
      )}
    </div>
  );
}
