import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { encode } from "uqr";
import { client, fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { Failure } from "@/components/failure";
import { ProofDialog } from "@/components/proof-dialog";
import { counted } from "@/domain/text/text";
import { Button, buttonStyle } from "@/ui/button";
import { CopyField } from "@/ui/copy-field";
import { TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Notice } from "@/ui/notice";
import { Section } from "@/ui/page";

function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { border: 4 });
  const dots = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg
      role="img"
      aria-label="The setup key as a QR code"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
      className="size-48 rounded-lg"
    >
      <rect width={size} height={size} fill="white" />
      <path d={dots.join("")} fill="black" />
    </svg>
  );
}

function Setup({ secret, uri }: { secret: string; uri: string }) {
  const finish = useMutation(useTRPC().account.finishSecondFactor.mutationOptions());
  if (finish.data)
    return (
      <div className="space-y-3">
        <Notice tone="good">
          It is on. Keep these recovery codes somewhere safe. Each works once, and they are not shown again.
        </Notice>
        <ul aria-label="Recovery codes" className="grid gap-1 font-mono sm:grid-cols-2">
          {finish.data.map((code) => (
            <li key={code}>{code}</li>
          ))}
        </ul>
        <Actions>
          <a
            download="recovery-codes.txt"
            href={`data:text/plain,${encodeURIComponent(finish.data.join("\n"))}`}
            className={buttonStyle()}
          >
            Download
          </a>
          <Button tone="primary" onClick={() => location.reload()}>
            I have saved them
          </Button>
        </Actions>
      </div>
    );
  return (
    <Form onSubmit={(valueOf) => finish.mutate({ code: valueOf("code") })}>
      <p>Scan this with an authenticator app, or copy the key into it. Then enter the code that the app shows.</p>
      <QrCode text={uri} />
      <CopyField label="Setup key" value={secret} />
      <TextField
        label="Six-digit code"
        name="code"
        inputMode="numeric"
        autoComplete="one-time-code"
        error={fieldErrorsOf(finish.error).code}
      />
      <Failure error={finish.error} />
      <Actions>
        <Button type="submit" tone="primary" disabled={finish.isPending}>
          Finish
        </Button>
      </Actions>
    </Form>
  );
}

export function SecondFactor() {
  const { key } = useViewer();
  const { data, refetch } = useQuery(useTRPC().account.secondFactor.queryOptions());
  const [isAsking, setAsking] = useState(false);
  const [setup, setSetup] = useState<{ secret: string; uri: string }>();
  if (!data?.has_password) return null;
  const action = data.is_on ? "Turn off" : "Turn on";
  const change = () =>
    data.is_on
      ? client.people.removeSecondFactor.mutate({ employee_id: key }).then(() => refetch())
      : client.account.startSecondFactor.mutate().then(setSetup);
  return (
    <Section title="Two-step sign-in">
      <div className="p-4">
        {setup ? (
          <Setup {...setup} />
        ) : (
          <div className="flex items-center justify-between gap-3">
            <p className="text-muted">
              {data.is_on
                ? `It is on, with ${counted(data.recovery_codes_left, "recovery code")} left.`
                : "Sign in with a code from your phone as well as your password."}
            </p>
            <Button onClick={() => setAsking(true)}>{action}</Button>
          </div>
        )}
      </div>
      {isAsking && (
        <ProofDialog
          title={`${action} two-step sign-in`}
          action="Continue"
          onConfirmed={change}
          onClose={() => setAsking(false)}
        />
      )}
    </Section>
  );
}
