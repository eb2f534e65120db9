"use client";

import { Send } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { useViewer } from "@/client/viewer";
import { EmployeeOptions } from "@/components/employee-options";
import { FirstSteps } from "@/components/first-steps";
import type { Expense } from "@/domain/expenses/expense";
import { can } from "@/domain/people/permissions";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Notice } from "@/ui/notice";
import { Page } from "@/ui/page";
import { hasBadFile, isJoinable, type Draft } from "./draft";
import { DraftRow } from "./draft-row";
import { Dropzone } from "./dropzone";
import { JoinDialog } from "./join-dialog";
import { joinDrafts } from "./join-drafts";
import { OtherKinds } from "./other-kinds";
import { sendDraft } from "./send-draft";
import { useDrafts } from "./use-drafts";
import { WaitingNotice } from "./waiting-notice";

/** With up to this many drafts, all rows start expanded, so that a single photo needs no extra tap. */
const MAX_AUTO_EXPANDED = 3;

/** `saved` is undefined when the service worker served the offline page. */
export function UploadScreen({ saved, isWelcome }: { saved?: Expense[]; isWelcome?: boolean }) {
  const viewer = useViewer();
  const { drafts, all, isCutOff } = useDrafts(saved);
  const [employeeId, setEmployeeId] = useState(viewer.employeeId ?? "");
  const [outcome, setOutcome] = useState({ sent: 0, held: 0 });
  const [joining, setJoining] = useState<Draft>();
  const joinableWith = (draft: Draft) =>
    all.filter(
      (other) =>
        isJoinable(draft) &&
        isJoinable(other) &&
        other.key !== draft.key &&
        other.expense?.employee_id === draft.expense?.employee_id,
    );
  // An additional page is shown within its parent's row. It gets its own row only if its file was refused.
  const rows = all.filter((draft) => !draft.pageOf || hasBadFile(draft));
  const sendable = rows.filter((draft) => !hasBadFile(draft) && !draft.isToBeRemoved);

  async function send(chosen: Draft[]) {
    const sent = (await Promise.all(chosen.map((draft) => sendDraft(drafts, draft)))).filter(Boolean).length;
    setOutcome({
      sent,
      held: drafts.store.all().filter(({ key, isToBeSent }) => !isToBeSent && chosen.some((one) => one.key === key))
        .length,
    });
    requestAnimationFrame(() => document.querySelector<HTMLElement>("[aria-invalid]")?.focus());
  }

  function add(files: File[]) {
    setOutcome({ sent: 0, held: 0 });
    drafts.uploads.add(files, employeeId);
  }

  function adopt(expense: Expense) {
    setOutcome({ sent: 0, held: 0 });
    drafts.store.adopt(expense);
  }

  function join(keys: string[]) {
    setJoining(undefined);
    void joinDrafts(drafts.store, keys);
  }

  const forWhom = (can(viewer, "enter:others_expenses") || viewer.assisted.length > 0) && (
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
      {isWelcome && all.length === 0 && can(viewer, "manage:company") && <FirstSteps isOpen />}
      <WaitingNotice all={all} isCutOff={isCutOff} />
      <div className="space-y-1">
        <Dropzone onFiles={add} isCompact={all.length > 0} />
        <OtherKinds employeeId={employeeId} onAdded={adopt} />
      </div>
      {rows.length > 0 && (
        <ul aria-label="Drafts" className="card divide-y overflow-hidden **:scroll-mb-20">
          {rows.map((draft) => (
            <DraftRow
              key={draft.key}
              draft={draft}
              drafts={drafts}
              isOneOfFew={rows.length <= MAX_AUTO_EXPANDED}
              onSend={() => void send([draft])}
              onJoin={joinableWith(draft).length > 0 ? () => setJoining(draft) : undefined}
            />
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
      {joining && (
        <JoinDialog
          draft={joining}
          others={joinableWith(joining)}
          onJoin={join}
          onClose={() => setJoining(undefined)}
        />
      )}
    </Page>
  );
}
