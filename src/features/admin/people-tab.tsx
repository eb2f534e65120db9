import { useQuery } from "@tanstack/react-query";
import { UserPlus } from "lucide-react";
import { parseAsStringLiteral, useQueryState } from "nuqs";
import { useState } from "react";
import { Failure } from "@/components/failure";
import { useTRPC } from "@/client/trpc";
import { ROLES } from "@/domain/people/actor";
import type { Person } from "@/domain/people/person";
import { capitalized, fold } from "@/domain/text/text";
import { Badge } from "@/ui/badge";
import { Button } from "@/ui/button";
import { Loading } from "@/ui/notice";
import { Section } from "@/ui/page";
import { ImportPeople } from "./import-people";
import { InviteDialog, PersonDialog } from "./person-dialogs";

const MAX_SHOWN = 100;

function State({ person }: { person: Person }) {
  if (!person.active) return <Badge tone="bad">Deactivated</Badge>;
  return person.has_password ? null : <Badge tone="warn">{person.email ? "No password" : "No sign-in"}</Badge>;
}

export function PeopleTab() {
  const people = useQuery(useTRPC().people.list.queryOptions());
  const [inviteRole, setInviteRole] = useQueryState("invite", parseAsStringLiteral(ROLES));
  const [editing, setEditing] = useState<Person>();
  const [search, setSearch] = useState("");
  const found =
    people.data?.filter(({ name, email, employee_id }) =>
      fold(`${name} ${email ?? ""} ${employee_id}`).includes(fold(search)),
    ) ?? [];

  const actions = (
    <div className="flex gap-2 max-sm:w-full">
      <input
        type="search"
        aria-label="Find a person"
        placeholder="Find"
        className="control sm:w-44"
        onChange={(event) => setSearch(event.target.value)}
      />
      <ImportPeople />
      <Button tone="primary" icon={UserPlus} onClick={() => void setInviteRole("employee")}>
        Invite
      </Button>
    </div>
  );
  return (
    <Section title="People" actions={actions} className="overflow-hidden">
      <Failure error={people.error} onRetry={people.refetch} className="m-3" />
      {people.isPending && <Loading />}
      <ul className="divide-y">
        {found.slice(0, MAX_SHOWN).map((person) => (
          <li key={person.employee_id}>
            <button
              type="button"
              onClick={() => setEditing(person)}
              className="flex w-full items-center gap-2 px-4 py-2.5 text-left -outline-offset-2 hover:bg-page"
            >
              <span className="min-w-0 grow *:block *:truncate">
                <span className="font-medium">{person.name}</span>
                <span className="text-xs text-muted">
                  {[person.employee_id, person.email, person.manager && `Manager: ${person.manager}`]
                    .filter(Boolean)
                    .join(" · ")}
                </span>
              </span>
              <State person={person} />
              <span className="text-muted">{capitalized(person.role)}</span>
            </button>
          </li>
        ))}
      </ul>
      {people.isSuccess && found.length === 0 && (
        <p className="p-4 text-muted">Nobody matches. Try another name, or invite them.</p>
      )}
      {found.length > MAX_SHOWN && (
        <p className="border-t p-4 text-muted">And {found.length - MAX_SHOWN} more. Type a name to find them.</p>
      )}
      {inviteRole && <InviteDialog role={inviteRole} onClose={() => void setInviteRole(null)} />}
      {editing && <PersonDialog person={editing} onClose={() => setEditing(undefined)} />}
    </Section>
  );
}
