import { Button } from "@/ui/button";
import { Loading } from "@/ui/notice";
import { Failure } from "./failure";

interface List {
  error: unknown;
  isPending: boolean;
  isFetchingNextPage: boolean;
  hasNextPage: boolean;
  refetch: () => unknown;
  fetchNextPage: () => unknown;
}

/** What follows a list's rows: that it is loading, why it failed, or that there is more. */
export function ListEnd({ list }: { list: List }) {
  if (list.error) return <Failure error={list.error} onRetry={list.refetch} className="m-3" />;
  if (list.isPending || list.isFetchingNextPage) return <Loading />;
  if (!list.hasNextPage) return null;
  return (
    <div className="border-t p-3 text-center">
      <Button onClick={() => void list.fetchNextPage()}>Show more</Button>
    </div>
  );
}
