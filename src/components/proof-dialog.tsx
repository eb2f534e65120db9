import { useMutation } from "@tanstack/react-query";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions, Form } from "@/ui/form";
import { Failure } from "./failure";
import { ProofField, reauthenticate } from "./proof-field";

interface Props {
  title: string;
  /** The label of the confirm button. */
  action: string;
  onConfirmed: () => Promise<unknown>;
  onClose: () => void;
}

export function ProofDialog({ title, action, onConfirmed, onClose }: Props) {
  const go = useMutation({
    mutationFn: (valueOf: (name: string) => string) => reauthenticate(valueOf).then(onConfirmed),
    onSuccess: onClose,
  });
  return (
    <Dialog title={title} onClose={onClose}>
      <Form onSubmit={go.mutate}>
        <ProofField error={go.error} />
        <Failure error={go.error} />
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" disabled={go.isPending}>
            {action}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
