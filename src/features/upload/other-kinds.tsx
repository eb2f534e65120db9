import { useMutation } from "@tanstack/react-query";
import { CalendarDays, Car, FileX } from "lucide-react";
import { useState } from "react";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { newKey } from "@/client/outbox";
import { useViewer } from "@/client/viewer";
import { ClaimFields } from "@/components/claim-fields";
import { blankTexts, checkTexts, type ClaimTexts } from "@/components/claim-texts";
import { Failure } from "@/components/failure";
import { useFormContext } from "@/components/form-fields";
import { localDay } from "@/domain/dates/calendar";
import type { FieldErrors } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions, Form } from "@/ui/form";

const KINDS = {
  mileage: { title: "Mileage", icon: Car, about: "The amount is worked out from the company's rates." },
  per_diem: { title: "Per diem", icon: CalendarDays, about: "The first and the last day count as travel days." },
  receipt: { title: "Lost receipt", icon: FileX, about: "Finance is told that there is no receipt, so say why." },
};

interface Props {
  employeeId: string;
  onAdded: (expense: Expense) => void;
}

function EntryDialog({ kind, employeeId, onAdded, onClose }: Props & { kind: Expense["kind"]; onClose: () => void }) {
  const { vehicles, places } = useViewer();
  const context = useFormContext();
  const [texts, setTexts] = useState<ClaimTexts>(() => ({
    ...blankTexts(context.homeCurrency, kind),
    vehicle: vehicles[0]?.name ?? "",
    place: places[0] ?? "",
    expense_date: kind === "mileage" ? localDay(new Date()) : "",
  }));
  // The idempotency key changes only when the form does, so a retry after a lost response creates no second draft.
  const [key, setKey] = useState(newKey);
  const [errors, setErrors] = useState<FieldErrors>({});
  const enter = useMutation(
    useTRPC().receipts.enter.mutationOptions({
      onSuccess: onAdded,
      onError: (error) => setErrors(fieldErrorsOf(error)),
    }),
  );

  function submit() {
    const { values, errors: faults } = checkTexts(texts, context);
    if (kind === "receipt" && !texts.description.trim())
      faults.description = "Say what this was for, and why there is no receipt.";
    setErrors(faults);
    if (Object.keys(faults).length === 0)
      enter.mutate({ ...values, kind, employee_id: employeeId, draft: true, idempotency_key: key });
  }
  function change(typed: Partial<ClaimTexts>) {
    setTexts({ ...texts, ...typed });
    setKey(newKey());
  }

  return (
    <Dialog title={KINDS[kind].title} description={KINDS[kind].about} onClose={onClose}>
      <Form onSubmit={submit}>
        <ClaimFields texts={texts} errors={errors} isLost={kind === "receipt"} onChange={change} />
        <Failure error={enter.error} />
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" disabled={enter.isPending}>
            {kind === "receipt" ? "Add" : "Work it out"}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

/** Expenses with no file. Mileage and per diem are offered only where the company has rates for them. */
export function OtherKinds({ employeeId, onAdded }: Props) {
  const { vehicles, places } = useViewer();
  const [open, setOpen] = useState<Expense["kind"]>();
  const offered = [
    ...(vehicles.length > 0 ? ["mileage" as const] : []),
    ...(places.length > 0 ? ["per_diem" as const] : []),
    "receipt" as const,
  ];
  function added(expense: Expense) {
    setOpen(undefined);
    onAdded(expense);
  }
  return (
    <div className="flex flex-wrap justify-center">
      {offered.map((kind) => (
        <Button
          key={kind}
          tone="quiet"
          icon={KINDS[kind].icon}
          className="gap-1.5! px-1.5! text-[13px] sm:px-3!"
          onClick={() => setOpen(kind)}
        >
          {KINDS[kind].title}
        </Button>
      ))}
      {open && <EntryDialog kind={open} employeeId={employeeId} onAdded={added} onClose={() => setOpen(undefined)} />}
    </div>
  );
}
