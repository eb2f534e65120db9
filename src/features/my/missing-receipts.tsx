import { CardLines, useCardLines } from "@/components/card-lines";
import { useViewer } from "@/client/viewer";
import { Section } from "@/ui/page";

const AT_FIRST = 3;

export function MissingReceipts({ onOpen }: { onOpen: (receiptId: string) => void }) {
  const list = useCardLines({ employee_id: [useViewer().key], open: true, spent: true }, AT_FIRST);
  if (list.lines.length === 0) return null;
  return (
    <Section title="Card purchases without a receipt">
      <CardLines list={list} onOpen={onOpen} />
    </Section>
  );
}
