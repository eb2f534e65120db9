import { useMutation } from "@tanstack/react-query";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { Failure } from "@/components/failure";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import type { Payee } from "./run-contents";

interface Props {
  runId: string;
  payee: Payee;
  onDone: () => void;
  onClose: () => void;
}

export function ReturnDialog({ runId: id, payee: { employee_id, name }, onDone, onClose }: Props) {
  const save = useMutation(useTRPC().payRuns.returnPayment.mutationOptions({ onSuccess: onDone }));
  return (
    <Dialog
      title={`Did the payment to ${name} come back?`}
      description="Do this only once the money is back in the company's account. The next run pays it again. It cannot be undone."
      onClose={onClose}
    >
      <Form onSubmit={(valueOf) => save.mutate({ id, employee_id, note: valueOf("note") })}>
        <TextField
          label="The bank's reason"
          name="note"
          hint="They see it in their expenses' history."
          error={fieldErrorsOf(save.error).note}
        />
        <Failure error={save.error} />
        <Actions>
          <Button onClick={onClose}>Not now</Button>
          <Button type="submit" tone="danger" disabled={save.isPending}>
            Yes, it was returned
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
