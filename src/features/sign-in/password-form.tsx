"use client";

import { useMutation } from "@tanstack/react-query";
import { Failure } from "@/components/failure";
import { client, fieldErrorsOf } from "@/client/trpc";
import { Button } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Form } from "@/ui/form";
import { signInOrRedirect } from "./enter";

export function PasswordForm({ token, email }: { token: string; email: string }) {
  const set = useMutation({
    async mutationFn(password: string) {
      await client.account.setPassword.mutate({ token, password });
      await signInOrRedirect(email, password, "/");
    },
  });
  return (
    <Form className="card p-5" onSubmit={(valueOf) => set.mutate(valueOf("password"))}>
      <TextField label="E-mail" value={email} autoComplete="username" readOnly />
      <TextField
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        autoFocus
        hint="At least 8 characters."
        error={fieldErrorsOf(set.error).password}
      />
      <Failure error={set.error} />
      <Button type="submit" tone="primary" className="w-full" disabled={set.isPending || set.isSuccess}>
        Save and sign in
      </Button>
    </Form>
  );
}
