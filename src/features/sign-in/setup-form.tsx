"use client";

import { useMutation } from "@tanstack/react-query";
import { Failure } from "@/components/failure";
import { client, fieldErrorsOf } from "@/client/trpc";
import { SecondPersonField } from "@/components/second-person-field";
import { localTimeZone } from "@/domain/dates/calendar";
import { CURRENCIES } from "@/domain/money/currencies";
import { Button } from "@/ui/button";
import { Options, SelectField, TextField } from "@/ui/field";
import { Form } from "@/ui/form";
import { signInOrRedirect } from "./enter";

export function SetupForm({ token }: { token: string }) {
  const setUp = useMutation({
    async mutationFn(valueOf: (name: string) => string) {
      await client.account.setUp.mutate({
        token,
        company_name: valueOf("company_name"),
        home_currency: valueOf("home_currency"),
        require_second_person: valueOf("require_second_person") !== "",
        time_zone: localTimeZone(),
        name: valueOf("name"),
        email: valueOf("email"),
        employee_id: valueOf("employee_id").trim() || undefined,
        password: valueOf("password"),
      });
      await signInOrRedirect(valueOf("email"), valueOf("password"), "/upload?welcome");
    },
  });
  const errors = fieldErrorsOf(setUp.error);
  const bind = (name: string) => ({ name, error: errors[name] });
  return (
    <Form className="card p-5" onSubmit={setUp.mutate}>
      <div className="grid grid-cols-[1fr_6rem] gap-3">
        <TextField label="Company" autoComplete="organization" autoFocus {...bind("company_name")} />
        <SelectField label="Currency" defaultValue="USD" {...bind("home_currency")}>
          <Options values={CURRENCIES} />
        </SelectField>
      </div>
      <TextField label="Your name" autoComplete="name" {...bind("name")} />
      <TextField label="E-mail" type="email" autoComplete="username" {...bind("email")} />
      <TextField
        label="Password"
        type="password"
        autoComplete="new-password"
        hint="At least 8 characters."
        {...bind("password")}
      />
      <TextField
        label="Employee id"
        autoComplete="off"
        hint="Optional. Otherwise the part of your address before the @."
        {...bind("employee_id")}
      />
      <SecondPersonField isOn={false} />
      <Failure error={setUp.error} />
      <Button type="submit" tone="primary" className="w-full" disabled={setUp.isPending || setUp.isSuccess}>
        Create the admin
      </Button>
    </Form>
  );
}
