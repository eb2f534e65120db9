import { CardLines, useCardLines } from "@/components/card-lines";
import { useViewer } from "@/client/viewer";
import { Section } from "@/ui/page";

const PAGE_SIZE = 3;

export function MissingReceipts({ onOpen }: { onOpen: (receiptId: string) => void }) {
  const list = useCardLines({ employee_id: [useViewer().key], open: true, spent: true }, PAGE_SIZE);
  if (list.lines.length === 0) return null;
  return (
    <Section title="Card purchases without a receipt">
      <CardLines list={list} onOpen={onOpen} />
    </Section>
  );
}
