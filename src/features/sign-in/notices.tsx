import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/client/trpc";
import { useDayOf } from "@/ui/locale";
import { Section } from "@/ui/page";

export function Notices() {
  const { data: notices = [] } = useQuery(useTRPC().account.notices.queryOptions());
  const dayOf = useDayOf();
  if (notices.length === 0) return null;
  return (
    <Section title="Done by others">
      <ul className="divide-y">
        {notices.map(({ at, message }) => (
          <li key={at + message} className="px-4 py-2.5 wrap-anywhere">
            {message} <span className="text-xs whitespace-nowrap text-muted">{dayOf(at)}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
