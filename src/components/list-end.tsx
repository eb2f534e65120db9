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

/** The footer of a paginated list: an error, a loading indicator or a "Show more" button. */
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
