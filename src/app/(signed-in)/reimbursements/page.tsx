import { requireViewer } from "@/api/trpc/in-process";
import { localDay, monthOf } from "@/domain/dates/calendar";
import { ReimbursementsScreen } from "@/features/reimbursements/reimbursements-screen";

export const metadata = { title: "Reimbursements" };

export default async function ReimbursementsPage() {
  await requireViewer();
  return <ReimbursementsScreen thisMonth={monthOf(localDay(new Date()))} />;
}
