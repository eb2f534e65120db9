import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { toast } from "sonner";
import { Failure } from "@/client/failure";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { CURRENCIES } from "@/domain/currencies";
import { Button } from "@/ui/button";
import { CheckField, Options, SelectField, TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Loading } from "@/ui/notice";
import { Section } from "@/ui/page";

export function CompanyTab() {
  const trpc = useTRPC();
  const router = useRouter();
  const settings = useQuery(trpc.company.settings.queryOptions(undefined, { gcTime: 0 }));
  const save = useMutation(
    trpc.company.change.mutationOptions({
      onSuccess() {
        toast.success("Saved.");
        router.refresh();
      },
    }),
  );
  const company = settings.data;
  if (!company) return settings.error ? <Failure error={settings.error} onRetry={settings.refetch} /> : <Loading />;

  const errors = fieldErrorsOf(save.error);
  const submit = (valueOf: (name: string) => string) =>
    save.mutate({
      company_name: valueOf("company_name").trim() || undefined,
      home_currency: valueOf("home_currency"),
      categories: valueOf("categories")
        .split(",")
        .filter((name) => name.trim()),
      allow_self_approval: valueOf("allow_self_approval") !== "",
    });
  return (
    <Section title="Company">
      <Form className="p-4" onSubmit={submit}>
        <div className="grid grid-cols-[1fr_7rem] gap-3">
          <TextField label="Name" name="company_name" defaultValue={company.company_name} error={errors.company_name} />
          <SelectField
            label="Home currency"
            name="home_currency"
            defaultValue={company.home_currency}
            error={errors.home_currency}
          >
            <Options values={CURRENCIES} />
          </SelectField>
        </div>
        <TextField
          label="Categories"
          name="categories"
          hint="Separated by commas."
          defaultValue={company.categories.join(", ")}
          error={errors.categories}
        />
        <CheckField
          label="Allow self-approval"
          name="allow_self_approval"
          defaultChecked={company.allow_self_approval}
          hint="For a team of one: finance and admins may decide their own receipts. The history marks each such decision."
        />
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
