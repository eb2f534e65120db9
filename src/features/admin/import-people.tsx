import { useMutation, useQueryClient } from "@tanstack/react-query";
import { toast } from "sonner";
import { ImportButton, ImportRefusal, postFile } from "@/components/file-import";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { ProofDialog } from "@/components/proof-dialog";
import type { ImportResult } from "@/domain/people/person";
import { Badge } from "@/ui/badge";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { CheckField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Loading, Notice } from "@/ui/notice";

const MAX_SHOWN = 200;

const inWords = ({ added, changed, unchanged }: ImportResult) =>
  `${added} new, ${changed} changed, ${unchanged} unchanged.`;

function Preview({
  result,
  isSaving,
  onSave,
}: {
  result: ImportResult;
  isSaving: boolean;
  onSave: (invite: boolean) => void;
}) {
  const { sendsMail } = useViewer();
  const { rows, notes, added } = result;
  return (
    <Form onSubmit={(valueOf) => onSave(valueOf("invite") !== "")}>
      <p className="font-medium">{inWords(result)}</p>
      {notes.map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
      <ul
        tabIndex={0}
        aria-label="Changes"
        className="max-h-72 divide-y overflow-y-auto rounded-lg border empty:hidden"
      >
        {rows.slice(0, MAX_SHOWN).map(({ row, employee_id, name, is_new, fields }) => (
          <li key={row} className="flex items-center gap-2 px-3 py-2">
            <span className="min-w-0 grow *:block *:wrap-anywhere">
              <span className="font-medium">{name}</span>
              <span className="text-xs text-muted">
                Row {row} · {is_new ? employee_id : fields.join(", ").replaceAll("_", " ")}
              </span>
            </span>
            <Badge tone={is_new ? "good" : "warn"}>{is_new ? "New" : "Changed"}</Badge>
          </li>
        ))}
        {rows.length > MAX_SHOWN && <li className="px-3 py-2 text-muted">And {rows.length - MAX_SHOWN} more.</li>}
      </ul>
      {sendsMail && added > 0 && (
        <CheckField
          label="Mail invitations"
          name="invite"
          defaultChecked
          hint="Each new person gets a link to choose a password."
        />
      )}
      <Actions>
        <Button type="submit" tone="primary" disabled={isSaving || rows.length === 0}>
          Import these
        </Button>
      </Actions>
    </Form>
  );
}

export function ImportPeople() {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const preview = useMutation({
    mutationFn: (file: File) => postFile<ImportResult>("/people/import?preview=true", file),
  });
  const save = useMutation({
    mutationFn: ({ file, invite }: { file: File; invite: boolean }) =>
      postFile<ImportResult>(`/people/import?invite=${invite}`, file),
    async onSuccess(outcome) {
      if (!("result" in outcome)) return;
      toast.success(`Imported: ${inWords(outcome.result)}`);
      close();
      await queries.invalidateQueries(trpc.people.pathFilter());
    },
  });
  function close() {
    preview.reset();
    save.reset();
  }
  const file = preview.variables;
  const outcome = save.data ?? preview.data;
  if (save.data && "refusal" in save.data && save.data.refusal.code === "confirm")
    return (
      <ProofDialog
        title="This file changes bank details"
        action="Back to the preview"
        onConfirmed={() => Promise.resolve()}
        onClose={save.reset}
      />
    );
  return (
    <>
      <ImportButton accept=".csv,.tsv,.txt,.xlsx" disabled={preview.isPending} onPick={preview.mutate} />
      {file && (
        <Dialog
          title={`Import ${file.name}`}
          description="Columns: employee_id, name, email and, if you like, role, iban, bic, routing_number and account_number."
          onClose={close}
        >
          {!outcome ? (
            <Loading>Checking the file…</Loading>
          ) : "refusal" in outcome ? (
            <ImportRefusal refusal={outcome.refusal} />
          ) : (
            <Preview
              result={outcome.result}
              isSaving={save.isPending}
              onSave={(invite) => save.mutate({ file, invite })}
            />
          )}
        </Dialog>
      )}
    </>
  );
}
