"use client";

import { useQuery } from "@tanstack/react-query";
import { Send } from "lucide-react";
import Link from "next/link";
import { useEffect, useState, useSyncExternalStore } from "react";
import { EmployeeOptions } from "@/client/filter-controls";
import { useViewer } from "@/client/viewer";
import { hasRole } from "@/domain/access";
import type { Receipt } from "@/domain/receipt";
import { counted } from "@/domain/text";
import { Button } from "@/ui/button";
import { useLocale } from "@/ui/locale";
import { Notice } from "@/ui/notice";
import { Page } from "@/ui/page";
import { DraftCard } from "./draft-card";
import { Drafts, hasBadFile, isBeingRead, type Draft } from "./drafts";
import { Dropzone } from "./dropzone";

function useLeaveWarning(isOn: boolean): void {
  useEffect(() => {
    if (!isOn) return;
    const warn = (event: Event) => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [isOn]);
}

const READING_POLL_MS = 800;

export function UploadScreen({ saved, isWelcome }: { saved: Receipt[]; isWelcome: boolean }) {
  const viewer = useViewer();
  const locale = useLocale();
  const [drafts] = useState(() => new Drafts(saved, viewer, locale));
  const all = useSyncExternalStore(drafts.subscribe, drafts.all, drafts.all);
  const [employeeId, setEmployeeId] = useState(viewer.employeeId ?? "");
  const [outcome, setOutcome] = useState({ sent: 0, held: 0 });
  const sendable = all.filter((draft) => !hasBadFile(draft));
  useLeaveWarning(sendable.some(({ receipt }) => !receipt));

  useQuery({
    queryKey: ["drafts being read"],
    queryFn: () => drafts.refresh().then(() => null),
    enabled: all.some(isBeingRead),
    refetchInterval: READING_POLL_MS,
  });

  async function send(chosen: Draft[]) {
    const sent = (await Promise.all(chosen.map((draft) => drafts.send(draft)))).filter(Boolean).length;
    setOutcome({ sent, held: chosen.length - sent });
    requestAnimationFrame(() => document.querySelector<HTMLElement>("[aria-invalid]")?.focus());
  }

  function add(files: File[]) {
    setOutcome({ sent: 0, held: 0 });
    drafts.add(files, employeeId);
  }

  const forWhom = hasRole(viewer, "finance") && (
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
            {counted(outcome.sent, "receipt")} sent for review.{" "}
            <Link href={hasRole(viewer, "finance") ? "/review" : "/my"} prefetch={false} className="link">
              {hasRole(viewer, "finance") ? "Go to the review queue" : "See my receipts"}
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
              {counted(outcome.held, "receipt")} not sent: see what is marked above.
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
