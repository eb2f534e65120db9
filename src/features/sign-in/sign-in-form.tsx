"use client";

import { useMutation } from "@tanstack/react-query";
import { Button } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Form } from "@/ui/form";
import { Notice } from "@/ui/notice";
import { enter } from "./enter";
import { ForgotPassword } from "./forgot-password";

export function SignInForm({ next, canReset }: { next: string; canReset: boolean }) {
  const attempt = useMutation({
    mutationFn: (valueOf: (name: string) => string) => enter(valueOf("email"), valueOf("password"), next),
  });
  return (
    <div className="card space-y-4 p-5">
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
