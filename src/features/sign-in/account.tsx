"use client";

import { useMutation } from "@tanstack/react-query";
import { BankForm } from "@/components/bank-form";
import { FactList } from "@/components/facts";
import { Failure } from "@/components/failure";
import { client, fieldErrorsOf } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { capitalized } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Notice } from "@/ui/notice";
import { Page, Section } from "@/ui/page";
import { signInOrRedirect } from "./enter";
import { Notices } from "./notices";
import { Delegation } from "./delegation";
import { MailAddresses } from "./mail-addresses";
import { SecondFactor } from "./second-factor";
import { SignOut } from "./sign-out";

export function Account({ passwordChanged }: { passwordChanged: boolean }) {
  const viewer = useViewer();
  const change = useMutation({
    async mutationFn(input: { current: string; password: string }) {
      const { email } = await client.account.changePassword.mutate(input);
      await signInOrRedirect(email, input.password, "/account?changed");
    },
  });
  const errors = fieldErrorsOf(change.error);
  return (
    <Page title="Account" actions={<SignOut />}>
      {viewer.lacksSecondFactor && (
        <>
          <Notice tone="warn">
            Your role needs two-step sign-in. Until it is on, you can work only with your own expenses.
          </Notice>
          <SecondFactor />
        </>
      )}
      <div className="card p-4">
        <FactList
          facts={{
            Name: viewer.name,
            "Employee id": viewer.employeeId,
            Role: viewer.lacksSecondFactor ? null : capitalized(viewer.role),
            Company: viewer.companyName,
          }}
        />
      </div>
      <Notices />
      {viewer.employeeId && (
        <Section title="Bank details">
          <div className="p-4">
            <BankForm employeeId={viewer.employeeId} />
          </div>
        </Section>
      )}
      {viewer.employeeId && <Delegation employeeId={viewer.employeeId} />}
      <MailAddresses />
      {!viewer.lacksSecondFactor && <SecondFactor />}
      <Section title="Change your password">
        <Form
          className="p-4"
          onSubmit={(valueOf) => change.mutate({ current: valueOf("current"), password: valueOf("password") })}
        >
          {passwordChanged && change.isIdle && (
            <Notice tone="good">Your password is changed, and your other devices are signed out.</Notice>
          )}
          <div className="grid gap-3 sm:grid-cols-2">
            <TextField
              label="Current password"
              name="current"
              type="password"
              autoComplete="current-password"
              error={errors.current}
            />
            <TextField
              label="New password"
              name="password"
              type="password"
              autoComplete="new-password"
              hint="At least 8 characters."
              error={errors.password}
            />
          </div>
          <Failure error={change.error} />
          <Actions>
            <Button type="submit" tone="primary" disabled={change.isPending}>
              Change password
            </Button>
          </Actions>
        </Form>
      </Section>
    </Page>
  );
}
