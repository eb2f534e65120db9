"use client";

import { Send } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { EmployeeOptions } from "@/components/employee-options";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";
import type { Expense } from "@/domain/expenses/expense";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Notice } from "@/ui/notice";
import { Page } from "@/ui/page";
import { hasBadFile, type Draft } from "./draft";
import { DraftCard } from "./draft-card";
import { Dropzone } from "./dropzone";
import { useDrafts } from "./use-drafts";

export function UploadScreen({ saved, isWelcome }: { saved: Expense[]; isWelcome: boolean }) {
  const viewer = useViewer();
  const { drafts, all } = useDrafts(saved);
  const [employeeId, setEmployeeId] = useState(viewer.employeeId ?? "");
  const [outcome, setOutcome] = useState({ sent: 0, held: 0 });
  const sendable = all.filter((draft) => !hasBadFile(draft));

  async function send(chosen: Draft[]) {
    const sent = (await Promise.all(chosen.map((draft) => drafts.send(draft)))).filter(Boolean).length;
    setOutcome({ sent, held: chosen.length - sent });
    requestAnimationFrame(() => document.querySelector<HTMLElement>("[aria-invalid]")?.focus());
  }

  function add(files: File[]) {
    setOutcome({ sent: 0, held: 0 });
    drafts.add(files, employeeId);
  }

  const forWhom = can(viewer, "enter:others_expenses") && (
    <label className="flex items-center gap-2 text-muted">
      For
      <select
        value={employeeId}
        onChange={(event) => setEmployeeId(event.target.value)}
        className="control w-52 text-ink"
      >
        <EmployeeOptions chosen={employeeId} />
      </select>
    </label>
  );

  return (
    <Page title="Upload" actions={forWhom}>
      <div role="status" className="empty:hidden">
        {outcome.sent > 0 ? (
          <Notice tone="good">
            {counted(outcome.sent, "expense")} sent for review.{" "}
            <Link href={can(viewer, "decide:expenses") ? "/review" : "/my"} prefetch={false} className="link">
              {can(viewer, "decide:expenses") ? "Go to the review queue" : "See my expenses"}
            </Link>
          </Notice>
        ) : (
          isWelcome &&
          all.length === 0 && <Notice tone="good">{viewer.companyName} is set up. Try it with a first receipt.</Notice>
        )}
      </div>
      <Dropzone onFiles={add} isCompact={all.length > 0} />
      {all.length > 0 && (
        <ul aria-label="Drafts" className="space-y-3 **:scroll-mb-20">
          {all.map((draft) => (
            <DraftCard key={draft.key} draft={draft} drafts={drafts} onSend={() => void send([draft])} />
          ))}
        </ul>
      )}
      {sendable.length > 0 && (
        <div className="sticky bottom-0 -mx-4 flex items-center justify-end gap-x-4 gap-y-2 bg-page px-4 py-3 max-sm:flex-col max-sm:items-stretch">
          {outcome.held > 0 && (
            <p role="alert" className="text-bad">
              {counted(outcome.held, "expense")} not sent: see what is marked above.
            </p>
          )}
          <Button
            tone="primary"
            icon={Send}
            disabled={sendable.some(({ isSending }) => isSending)}
            onClick={() => void send(sendable)}
          >
            {sendable.length === 1 ? "Send for review" : `Send all ${sendable.length} for review`}
          </Button>
        </div>
      )}
    </Page>
  );
}
