import { appName } from "@/api/public-settings";
import { api } from "@/api/trpc/in-process";
import { DeadLink, AuthLayout } from "@/features/sign-in/auth-layout";
import { SetupForm } from "@/features/sign-in/setup-form";
import { paramOf, type PageProps } from "../page-props";

export const metadata = { title: "Set up" };

export default async function SetupPage(props: PageProps) {
  const token = (await paramOf(props, "token")) ?? "";
  if (!(await api.account.isSetupLink({ token })))
    return <DeadLink>If there is no admin yet, restart the server for a new link.</DeadLink>;
  return (
    <AuthLayout title={`Set up ${appName()}`} lead="Name your company, and become its first admin.">
      <SetupForm token={token} />
    </AuthLayout>
  );
}
