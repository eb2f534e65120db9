import { useQuery } from "@tanstack/react-query";
import { Options } from "@/ui/field";
import { useTRPC } from "@/client/trpc";

export function EmployeeOptions({ chosen }: { chosen: string }) {
  const { data: people = [] } = useQuery(useTRPC().people.directory.queryOptions(undefined, { staleTime: 60_000 }));
  const names = new Map(people.map(({ employee_id: id, name }) => [id, name === id ? id : `${name} (${id})`]));
  return (
    <Options values={[...new Set([...names.keys(), chosen])].filter(Boolean)} wording={(id) => names.get(id) ?? id} />
  );
}
