import { AuthLayout } from "@/features/sign-in/auth-layout";

export default function NotFound() {
  return (
    <AuthLayout title="There is no such page">
      <a href="/" className="link text-center">
        Go to the start
      </a>
    </AuthLayout>
  );
}
