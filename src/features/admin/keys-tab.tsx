import { useMutation, useQuery } from "@tanstack/react-query";
import { KeyRound, Plus } from "lucide-react";
import { useState } from "react";
import { EmployeeOptions } from "@/components/employee-options";
import { Failure } from "@/components/failure";
import { fieldErrorsOf, useTRPC, type Outputs } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { Button } from "@/ui/button";
import { CopyField } from "@/ui/copy-field";
import { Dialog } from "@/ui/dialog";
import { SelectField, TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { formatInstant } from "@/ui/locale";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";

type ApiKey = Outputs["keys"]["list"][number];

function NewKeyDialog({ onClose }: { onClose: () => void }) {
  const [employeeId, setEmployeeId] = useState(useViewer().employeeId ?? "");
  const create = useMutation(useTRPC().keys.create.mutationOptions());
  if (create.data) {
    return (
      <Dialog
        key="made"
        title="Copy the key now"
        description="It is not shown again. Scripts send it in the X-API-Key header."
        onClose={onClose}
      >
        <CopyField label="Key" value={create.data.key} />
      </Dialog>
    );
  }
  return (
    <Dialog title="New API key" onClose={onClose}>
      <Form onSubmit={(valueOf) => create.mutate({ employee_id: employeeId, label: valueOf("label") })}>
        <TextField
          label="Label"
          name="label"
          autoComplete="off"
          placeholder="What it is for"
          error={fieldErrorsOf(create.error).label}
        />
        <SelectField
          label="With the rights of"
          value={employeeId}
          onChange={(event) => setEmployeeId(event.target.value)}
        >
          <EmployeeOptions chosen={employeeId} />
        </SelectField>
        <Failure error={create.error} />
        <Actions>
          <Button type="submit" tone="primary" disabled={create.isPending}>
            Create the key
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

function RevokeDialog({ apiKey, onClose }: { apiKey: ApiKey; onClose: () => void }) {
  const revoke = useMutation(useTRPC().keys.revoke.mutationOptions({ onSuccess: onClose }));
  return (
    <Dialog
      title={`Revoke “${apiKey.label}”?`}
      description="Whatever uses this key stops working at once."
      onClose={onClose}
    >
      <Failure error={revoke.error} className="mb-3" />
      <Actions>
        <Button onClick={onClose}>Cancel</Button>
        <Button tone="danger" onClick={() => revoke.mutate({ id: apiKey.id })}>
          Revoke the key
        </Button>
      </Actions>
    </Dialog>
  );
}

export function KeysTab() {
  const keys = useQuery(useTRPC().keys.list.queryOptions());
  const [open, setOpen] = useState<ApiKey | "new">();
  const close = () => {
    setOpen(undefined);
    void keys.refetch();
  };
  const actions = (
    <div className="flex items-center gap-4">
      <a href="/docs" className="link">
        API docs
      </a>
      <Button tone="primary" icon={Plus} onClick={() => setOpen("new")}>
        New key
      </Button>
    </div>
  );
  return (
    <Section title="API keys" actions={actions}>
      <Failure error={keys.error} onRetry={keys.refetch} className="m-3" />
      {keys.isPending && <Loading />}
      {keys.data?.length === 0 && (
        <Empty icon={KeyRound} title="No keys yet">
          A key lets a script do what one person may.
        </Empty>
      )}
      <ul className="divide-y">
        {keys.data?.map((key) => (
          <li key={key.id} className="flex items-center gap-2 px-4 py-2.5">
            <div className="min-w-0 grow">
              <p className="truncate font-medium">{key.label}</p>
              <p className="text-xs text-muted">
                {key.prefix}… · {key.name} · {formatInstant(key.created_at)}
              </p>
            </div>
            <Button tone="danger" aria-label={`Revoke ${key.label}`} onClick={() => setOpen(key)}>
              Revoke
            </Button>
          </li>
        ))}
      </ul>
      {open === "new" ? <NewKeyDialog onClose={close} /> : open && <RevokeDialog apiKey={open} onClose={close} />}
    </Section>
  );
}
