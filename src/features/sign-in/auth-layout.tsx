import type { ReactNode } from "react";

/** The layout of the pages that are shown to signed-out visitors. */
export function AuthLayout({ title, lead, children }: { title: string; lead?: string; children?: ReactNode }) {
  return (
    <main className="mx-auto flex min-h-dvh max-w-sm flex-col justify-center gap-5 p-4">
      <div className="space-y-1.5 text-center">
        <img src="/icon.svg" alt="" className="mx-auto mb-3 size-10" />
        <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
        {lead && <p className="text-muted">{lead}</p>}
      </div>
      {children}
    </main>
  );
}

export function DeadLink({ children }: { children: string }) {
  return (
    <AuthLayout title="This link no longer works" lead={children}>
      <a href="/signin" className="link text-center">
        Go to sign-in
      </a>
    </AuthLayout>
  );
}
