import { useQuery } from "@tanstack/react-query";
import { Options } from "@/ui/field";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";

export function EmployeeOptions({ chosen }: { chosen: string }) {
  const viewer = useViewer();
  const enabled = can(viewer, "see:directory");
  const { data: everyone = [] } = useQuery(
    useTRPC().people.directory.queryOptions(undefined, { staleTime: 60_000, enabled }),
  );
  const people = enabled ? everyone : [{ employee_id: viewer.employeeId ?? "", name: viewer.name }, ...viewer.assisted];
  const names = new Map(people.map(({ employee_id: id, name }) => [id, name === id ? id : `${name} (${id})`]));
  return (
    <Options values={[...new Set([...names.keys(), chosen])].filter(Boolean)} wording={(id) => names.get(id) ?? id} />
  );
}
