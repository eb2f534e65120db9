import { useMutation, useQuery } from "@tanstack/react-query";
import { toast } from "sonner";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { DelegationFields, delegationOf } from "@/components/delegation-fields";
import { Failure } from "@/components/failure";
import { Button } from "@/ui/button";
import { Actions, Form } from "@/ui/form";
import { Section } from "@/ui/page";

/** Without manager approval, this section is shown only to people who already have an assistant. */
export function Delegation({ employeeId: employee_id }: { employeeId: string }) {
  const trpc = useTRPC();
  const { hasManagerSteps, duties } = useViewer();
  const { data: person } = useQuery(trpc.people.get.queryOptions({ employee_id }, { gcTime: 0 }));
  const save = useMutation(trpc.people.change.mutationOptions({ onSuccess: () => void toast.success("Saved.") }));
  if (!person || !(hasManagerSteps || person.assistants.length > 0)) return null;
  const hasStandIn = duties?.isManager === true;
  return (
    <Section title={hasStandIn ? "Stand-in and assistants" : "Who helps you"}>
      <Form className="p-4" onSubmit={(valueOf) => save.mutate({ employee_id, ...delegationOf(valueOf, hasStandIn) })}>
        <DelegationFields person={person} errors={fieldErrorsOf(save.error)} hasStandIn={hasStandIn} />
        <Failure error={save.error} />
        <Actions>
          <Button type="submit" tone="primary" disabled={save.isPending}>
            Save
          </Button>
        </Actions>
      </Form>
    </Section>
  );
}
