import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { Failure } from "@/components/failure";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Notice } from "@/ui/notice";

export function ForgotPassword() {
  const [isOpen, setOpen] = useState(false);
  const request = useMutation(useTRPC().account.requestReset.mutationOptions());
  return (
    <p className="text-center">
      <button type="button" className="link" onClick={() => setOpen(true)}>
        Forgot your password?
      </button>
      {isOpen && (
        <Dialog title="Reset your password" onClose={() => setOpen(false)}>
          <Form onSubmit={(valueOf) => request.mutate({ email: valueOf("email") })}>
            <TextField
              label="Your e-mail"
              name="email"
              type="email"
              autoComplete="username"
              error={fieldErrorsOf(request.error).email}
            />
            {request.isSuccess && (
              <Notice tone="good">If that address has an account, a link is on its way to it.</Notice>
            )}
            <Failure error={request.error} />
            <Actions>
              <Button type="submit" tone="primary" disabled={request.isPending}>
                Mail me a link
              </Button>
            </Actions>
          </Form>
        </Dialog>
      )}
    </p>
  );
}
