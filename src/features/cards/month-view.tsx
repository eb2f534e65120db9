import { useMutation, useQuery } from "@tanstack/react-query";
import { BellRing, CircleCheck, CreditCard, Download, X } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { CardLines, useCardLines, useRefreshCards } from "@/components/card-lines";
import { ExpenseSummary } from "@/components/expense-summary";
import { Failure } from "@/components/failure";
import { formatMonth } from "@/domain/dates/calendar";
import { sum } from "@/domain/money/arithmetic";
import { counted } from "@/domain/text/text";
import { StatusBadge } from "@/ui/badge";
import { Button, buttonStyle } from "@/ui/button";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";
import { Segments } from "@/ui/segments";
import { CardTable, nameOf, type Card } from "./card-table";

const FILTERS = { open: { open: true }, all: {} };

const reviewOf = (id: string) => `/review?status=all&id=${id}`;

function ClaimedToo({ month }: { month: string }) {
  const { data = [] } = useQuery(useTRPC().cards.claimedToo.queryOptions({ month }));
  if (data.length === 0) return null;
  return (
    <Section title="Paid by card, and claimed too">
      <p className="px-4 pt-3 text-muted">
        Change who paid, or reject the claim. One that is in an open run needs that run cancelled, and one that is paid
        has to be asked back.
      </p>
      <ul className="divide-y">
        {data.map((expense) => (
          <li key={expense.id}>
            <a
              href={reviewOf(expense.id)}
              target="_blank"
              className="block px-4 py-2.5 -outline-offset-2 hover:bg-page"
            >
              <ExpenseSummary
                expense={expense}
                detail={expense.employee_name}
                badges={<StatusBadge expense={expense} />}
              />
            </a>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Lines({ month, card, onAll }: { month: string; card?: Card; onAll: () => void }) {
  const [shown, setShown] = useState<keyof typeof FILTERS>("open");
  const ofCard = card && { card: card.card, employee_id: card.employee_id ? [card.employee_id] : undefined };
  const list = useCardLines({ month, ...ofCard, ...FILTERS[shown] });
  const { key } = useViewer();
  const isOwn = (id: string) =>
    list.lines.some((line) => line.receipt_id === id && line.employee_id?.toLowerCase() === key);
  return (
    <Section
      title="Lines"
      actions={
        <div className="flex flex-wrap gap-2">
          {card && (
            <Button icon={X} onClick={onAll}>
              {nameOf(card)}
            </Button>
          )}
          <Segments
            label="Lines"
            choices={[
              ["open", "To settle"],
              ["all", "All"],
            ]}
            value={shown}
            onChange={setShown}
          />
        </div>
      }
    >
      <CardLines list={list} onOpen={(id) => window.open(isOwn(id) ? `/my?id=${id}` : reviewOf(id))} />
      {list.isSuccess && list.lines.length === 0 && <Empty icon={CircleCheck} title="Every line is accounted for" />}
    </Section>
  );
}

export function MonthView({ month }: { month: string }) {
  const trpc = useTRPC();
  const viewer = useViewer();
  const onSettled = useRefreshCards();
  const { data, error, refetch } = useQuery(trpc.cards.month.queryOptions({ month }));
  const [card, setCard] = useState<Card>();
  const setAside = useMutation(trpc.cards.setAsideFees.mutationOptions({ onSettled }));
  const remind = useMutation(
    trpc.cards.remind.mutationOptions({
      onSuccess: ({ count }) => toast.success(`${counted(count, "reminder")} sent.`),
    }),
  );
  if (!data) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  if (data.cards.length === 0)
    return (
      <div className="card">
        <Empty icon={CreditCard} title={`No card lines in ${formatMonth(month)}`}>
          Import a statement as the bank gives it: CSV, XLSX, OFX or camt.053.
        </Empty>
      </div>
    );
  const open = sum(data.cards.map(({ open_count: count }) => count));
  return (
    <>
      <Section
        title={open === 0 ? `${formatMonth(month)} is reconciled` : `${counted(open, "line")} to settle`}
        actions={
          <div className="flex flex-wrap gap-2">
            {data.fees_and_repayments > 0 && (
              <Button disabled={setAside.isPending} onClick={() => setAside.mutate({ month })}>
                Set aside fees and repayments ({data.fees_and_repayments})
              </Button>
            )}
            {viewer.sendsMail && open > 0 && (
              <Button
                icon={BellRing}
                disabled={!remind.isIdle && !remind.isError}
                onClick={() => remind.mutate({ month })}
              >
                Remind cardholders
              </Button>
            )}
            <a href={`/card-lines?month=${month}&format=csv`} download className={buttonStyle()}>
              <Download className="size-4" />
              CSV
            </a>
          </div>
        }
      >
        <Failure error={setAside.error ?? remind.error} className="m-3" />
        <CardTable cards={data.cards} onChoose={setCard} />
      </Section>
      <ClaimedToo month={month} />
      <Lines month={month} card={card} onAll={() => setCard(undefined)} />
    </>
  );
}
