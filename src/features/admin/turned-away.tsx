import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/client/trpc";
import { formatInstant } from "@/ui/locale";
import { Section } from "@/ui/page";

export function RejectedMail() {
  const { data: mails = [] } = useQuery(useTRPC().mail.turnedAway.queryOptions());
  if (mails.length === 0) return null;
  return (
    <Section title="Mail that was turned away">
      <ul className="divide-y">
        {mails.map(({ id, sender, subject, reason, at }) => (
          <li key={id} className="px-4 py-2.5">
            <p className="truncate font-medium">{subject || "No subject"}</p>
            <p>{reason}</p>
            <p className="truncate text-xs text-muted">
              From {sender || "nobody"}, on {formatInstant(at)}
            </p>
          </li>
        ))}
      </ul>
    </Section>
  );
}
