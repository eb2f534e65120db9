import { appName, waysIn } from "@/api/public-settings";
import { api } from "@/api/trpc/in-process";
import { AuthLayout } from "@/features/sign-in/auth-layout";
import { SignInForm } from "@/features/sign-in/sign-in-form";
import { paramOf, type PageProps } from "../page-props";

export const metadata = { title: "Sign in" };

export default async function SignInPage(props: PageProps) {
  const lead = (await api.account.needsSetup())
    ? "There is no admin yet. To create one, open the link that the server printed when it started."
    : undefined;
  return (
    <AuthLayout title={`Sign in to ${appName()}`} lead={lead}>
      <SignInForm {...waysIn()} ssoError={await paramOf(props, "error")} next={(await paramOf(props, "next")) ?? "/"} />
    </AuthLayout>
  );
}
