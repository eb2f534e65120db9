import { useMutation, useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useQueryState } from "nuqs";
import { useEffect } from "react";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { Failure } from "@/components/failure";
import { Badge } from "@/ui/badge";
import { Button, IconButton } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Section } from "@/ui/page";

export function MailAddresses() {
  const trpc = useTRPC();
  const { receiptsAddress, sendsMail } = useViewer();
  const [token, setToken] = useQueryState("confirm");
  const { data: addresses = [], refetch } = useQuery(trpc.mail.addresses.queryOptions());
  const add = useMutation(trpc.mail.addAddress.mutationOptions({ onSuccess: () => refetch() }));
  const remove = useMutation(trpc.mail.removeAddress.mutationOptions({ onSuccess: () => refetch() }));
  const { mutate: confirm, error } = useMutation(
    trpc.mail.confirmAddress.mutationOptions({ onSuccess: () => refetch() }),
  );
  useEffect(() => {
    if (!token) return;
    confirm({ token });
    void setToken(null);
  }, [token, confirm, setToken]);
  if (receiptsAddress === null && addresses.length === 0) return null;

  return (
    <Section title="Receipts by mail">
      <Form key={addresses.length} className="p-4" onSubmit={(valueOf) => add.mutate({ address: valueOf("address") })}>
        <p className="wrap-anywhere text-muted">
          Forward a receipt to{" "}
          {receiptsAddress ? <b className="text-ink">{receiptsAddress}</b> : "your company's receipts address"} from the
          address that you sign in with, and find it as a draft under Upload.
        </p>
        {addresses.map(({ address, confirmed }) => (
          <div key={address} className="flex items-center gap-2">
            <span className="grow truncate">{address}</span>
            <Badge tone={confirmed ? "good" : "warn"}>{confirmed ? "Confirmed" : "Open the link that was sent"}</Badge>
            <IconButton icon={Trash2} label={`Remove ${address}`} onClick={() => remove.mutate({ address })} />
          </div>
        ))}
        {sendsMail && (
          <TextField
            label="Another address that you send from"
            name="address"
            type="email"
            error={fieldErrorsOf(add.error).address}
          />
        )}
        <Failure error={add.error ?? remove.error ?? error} />
        {sendsMail && (
          <Actions>
            <Button type="submit" disabled={add.isPending}>
              Send a link to confirm it
            </Button>
          </Actions>
        )}
      </Form>
    </Section>
  );
}
