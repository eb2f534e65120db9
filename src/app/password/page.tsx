import { api } from "@/api/trpc/in-process";
import { DeadLink, AuthLayout } from "@/features/sign-in/auth-layout";
import { PasswordForm } from "@/features/sign-in/password-form";
import { paramOf, type PageProps } from "../page-props";

export const metadata = { title: "Choose a password" };

export default async function PasswordPage(props: PageProps) {
  const token = (await paramOf(props, "token")) ?? "";
  const holder = await api.account.holderOfLink({ token });
  if (!holder) return <DeadLink>It has been used or has expired. Ask an admin for a new one.</DeadLink>;
  return (
    <AuthLayout
      title={holder.isNew ? `Welcome, ${holder.name}` : "Set a new password"}
      lead="Choose the password that you will sign in with."
    >
      <PasswordForm token={token} email={holder.email} />
    </AuthLayout>
  );
}
