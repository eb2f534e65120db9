"use client";

import { AuthLayout } from "@/features/sign-in/auth-layout";
import { Button } from "@/ui/button";

export default function Failed() {
  return (
    <AuthLayout
      title="This page could not be shown"
      lead="Nothing that was saved is lost. If it keeps happening, tell whoever runs this server."
    >
      <Button onClick={() => location.reload()}>Try again</Button>
    </AuthLayout>
  );
}
