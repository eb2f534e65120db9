import { Button } from "@/ui/button";
import { Loading } from "@/ui/notice";
import { Failure } from "./failure";
import type { ExpenseList } from "@/client/use-expenses";

/** What follows a list's rows: that it is loading, why it failed, or that there is more. */
export function ListEnd({ list }: { list: ExpenseList }) {
  if (list.error) return <Failure error={list.error} onRetry={list.refetch} className="m-3" />;
  if (list.isPending || list.isFetchingNextPage) return <Loading />;
  if (!list.hasNextPage) return null;
  return (
    <div className="border-t p-3 text-center">
      <Button onClick={() => void list.fetchNextPage()}>Show more</Button>
    </div>
  );
}
