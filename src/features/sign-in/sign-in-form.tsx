"use client";

import { useMutation } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import { signIn } from "next-auth/react";
import { useState } from "react";
import { CODE_NEEDED } from "@/domain/people/second-factor";
import { Button } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Form } from "@/ui/form";
import { Notice } from "@/ui/notice";
import { useIsHydrated } from "@/ui/use-is-live";
import { signInAndLoad } from "./enter";
import { ForgotPassword } from "./forgot-password";

interface Props {
  next: string;
  canReset: boolean;
  hasSso: boolean;
  /** The app's public URL, if it uses HTTPS. */
  secureUrl?: string;
  /** next-auth's error code for a failed single sign-on. */
  ssoError?: string;
}

const SSO_ERRORS = new Map([
  ["AccessDenied", "That account has no verified e-mail address of an active person here. Ask an admin."],
  [
    "Unverified",
    "The provider gave no verified e-mail address of an active person. An admin can have it mark addresses as verified.",
  ],
  ["OAuthSignin", "The sign-in provider could not be reached. The server's log says why."],
]);
const SSO_FAILED = "The provider's answer was not accepted. If it happens again, the server's log says why.";

export function SignInForm({ next, canReset, hasSso, secureUrl, ssoError }: Props) {
  const sso = useMutation({ mutationFn: () => signIn("oidc", { callbackUrl: next }) });
  const [needsCode, setNeedsCode] = useState(false);
  const attempt = useMutation({
    mutationFn: (valueOf: (name: string) => string) =>
      signInAndLoad(valueOf("email"), valueOf("password"), next, valueOf("code")),
    onError: ({ message }) => message === CODE_NEEDED && setNeedsCode(true),
  });
  // Browsers drop Secure cookies outside a secure context, so signing in would only lead back to this page.
  const isInsecure = useIsHydrated() && !isSecureContext;
  if (secureUrl && isInsecure)
    return (
      <Notice tone="warn">
        Signing in needs HTTPS. Open{" "}
        <a href={`${secureUrl}/signin`} className="font-medium underline">
          {secureUrl}
        </a>{" "}
        instead.
      </Notice>
    );
  return (
    <div className="card space-y-4 p-5">
      {hasSso && (
        <div className="space-y-4 border-b pb-4">
          {(ssoError ?? sso.error) && (
            <Notice tone="bad">{SSO_ERRORS.get(ssoError ?? "OAuthSignin") ?? SSO_FAILED}</Notice>
          )}
          <Button icon={KeyRound} className="w-full" disabled={sso.isPending} onClick={() => sso.mutate()}>
            Use single sign-on
          </Button>
        </div>
      )}
      <Form onSubmit={attempt.mutate}>
        <TextField label="E-mail" name="email" type="email" autoComplete="username" autoFocus />
        <TextField label="Password" name="password" type="password" autoComplete="current-password" />
        {needsCode && <TextField label="Code" name="code" autoComplete="one-time-code" autoFocus hint={CODE_NEEDED} />}
        {attempt.error && attempt.error.message !== CODE_NEEDED && <Notice tone="bad">{attempt.error.message}</Notice>}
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
