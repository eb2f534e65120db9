import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Failure } from "@/components/failure";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import type { Company, CompanyChange } from "@/domain/company/company";
import type { FieldErrors } from "@/domain/errors/errors";
import { Button } from "@/ui/button";
import { Actions, Form } from "@/ui/form";
import { Loading } from "@/ui/notice";
import { Section } from "@/ui/page";

interface Props {
  title: string;
  changeOf: (valueOf: (name: string) => string, company: Company) => CompanyChange;
  children: (company: Company, errors: FieldErrors) => ReactNode;
}

/** A form that edits and saves one group of company settings. */
export function SettingsForm({ title, changeOf, children }: Props) {
  const trpc = useTRPC();
  const router = useRouter();
  const { data: company, error, refetch } = useQuery(trpc.company.settings.queryOptions(undefined, { gcTime: 0 }));
  const save = useMutation(
    trpc.company.change.mutationOptions({
      async onSuccess() {
        await refetch();
        toast.success("Saved.");
        router.refresh();
      },
    }),
  );
  if (!company) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  return (
    <Section title={title}>
      <Form className="p-4" onSubmit={(valueOf) => save.mutate(changeOf(valueOf, company))}>
        {children(company, fieldErrorsOf(save.error))}
        <Failure error={save.error} />
        <Actions>
          <Button type="submit" tone="primary" aria-label={`Save ${title.toLowerCase()}`} disabled={save.isPending}>
            Save
          </Button>
        </Actions>
      </Form>
    </Section>
  );
}

/** Maps each category to its typed value, omitting blanks. */
export const filledFor = (categories: string[], valueOf: (category: string) => string) =>
  Object.fromEntries(
    categories.map((category) => [category, valueOf(category).trim()] as const).filter(([, value]) => value !== ""),
  );
