import { requireViewer } from "@/api/trpc/in-process";
import { localDay, monthOf } from "@/domain/calendar";
import { MonthScreen } from "@/features/reimbursements/month-screen";

export const metadata = { title: "Reimbursements" };

export default async function ReimbursementsPage() {
  await requireViewer();
  return <MonthScreen thisMonth={monthOf(localDay(new Date()))} />;
}
