"use client";

import { Doorway } from "@/features/sign-in/doorway";
import { Button } from "@/ui/button";

export default function Failed() {
  return (
    <Doorway
      title="This page could not be shown"
      lead="Nothing that was saved is lost. If it keeps happening, tell whoever runs this server."
    >
      <Button onClick={() => location.reload()}>Try again</Button>
    </Doorway>
  );
}
