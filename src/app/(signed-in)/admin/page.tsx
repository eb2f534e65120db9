import { requireViewer } from "@/api/trpc/in-process";
import { AdminScreen } from "@/features/admin/admin-screen";

export const metadata = { title: "Admin" };

export default async function AdminPage() {
  await requireViewer("manage:company");
  return <AdminScreen />;
}
