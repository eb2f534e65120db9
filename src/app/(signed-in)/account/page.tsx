import { requireViewer } from "@/api/trpc/in-process";
import { Account } from "@/features/sign-in/account";
import { paramOf, type PageProps } from "../../page-props";

export const metadata = { title: "Account" };

export default async function AccountPage(props: PageProps) {
  await requireViewer();
  return <Account passwordChanged={(await paramOf(props, "changed")) !== undefined} />;
}
