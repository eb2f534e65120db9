import { useState } from "react";
import { Button } from "@/ui/button";

const ROWS_AT_ONCE = 100;

/** Returns the first rows of a long table, and a "Show more" row if there are others. */
export function useFirstRows<Row>(rows: Row[], columns: number) {
  const [count, setCount] = useState(ROWS_AT_ONCE);
  const more = rows.length > count && (
    <tr>
      <td colSpan={columns} className="text-center">
        <Button onClick={() => setCount(count + ROWS_AT_ONCE)}>Show more ({rows.length - count} left)</Button>
      </td>
    </tr>
  );
  return { shown: rows.slice(0, count), more };
}
