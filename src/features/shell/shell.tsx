"use client";

import { Camera, ChartBar, CircleUser, CreditCard, Inbox, ReceiptText, Settings, type LucideIcon } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { useViewer } from "@/client/viewer";
import { can, hasReviewQueue } from "@/domain/people/permissions";
import type { Viewer } from "@/domain/people/viewer";

const PLACES: { href: string; label: string; short?: string; icon: LucideIcon; isFor?: (viewer: Viewer) => boolean }[] =
  [
    { href: "/upload", label: "Upload", icon: Camera },
    { href: "/my", label: "My expenses", short: "Mine", icon: ReceiptText },
    { href: "/review", label: "Review", icon: Inbox, isFor: hasReviewQueue },
    {
      href: "/cards",
      label: "Cards",
      icon: CreditCard,
      isFor: (viewer) => viewer.hasCompanyCards && can(viewer, "manage:cards"),
    },
    { href: "/reimbursements", label: "Reimbursements", short: "Month", icon: ChartBar },
    { href: "/admin", label: "Admin", icon: Settings, isFor: (viewer) => can(viewer, "manage:company") },
  ];

/** The page frame. A single nav element sits in the header on a desktop, and at the bottom on a phone. */
export function Shell({ children }: { children: ReactNode }) {
  const viewer = useViewer();
  const path = usePathname();
  return (
    <div className="flex h-dvh flex-col">
      <a href="#main" className="link sr-only bg-surface focus:not-sr-only focus:p-2">
        Skip to the content
      </a>
      <header className="flex h-12 shrink-0 items-center gap-6 border-b bg-surface px-4">
        <Link href="/" prefetch={false} className="flex shrink-0 items-center gap-2 font-semibold">
          <img src="/icon.svg" alt="" className="size-6" />
          {viewer.appName}
        </Link>
        <nav
          aria-label="Main"
          className="flex bg-surface max-md:fixed max-md:inset-x-0 max-md:bottom-0 max-md:z-20 max-md:h-14 max-md:border-t md:gap-1"
        >
          {PLACES.filter(({ isFor }) => isFor?.(viewer) ?? true).map(({ href, label, short = label, icon: Icon }) => (
            <Link
              key={href}
              href={href}
              prefetch={false}
              aria-current={path === href ? "page" : undefined}
              className="flex items-center justify-center gap-0.5 rounded-lg font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-[current]:text-accent max-md:flex-1 max-md:flex-col max-md:text-xs md:h-8 md:px-3 md:aria-[current]:bg-accent-soft"
            >
              <Icon className="size-5 md:hidden" />
              <span className="md:hidden">{short}</span>
              <span className="max-md:hidden">{label}</span>
            </Link>
          ))}
        </nav>
        <Link
          href="/account"
          prefetch={false}
          className="ml-auto flex h-10 min-w-0 items-center gap-2 text-muted hover:text-ink"
        >
          <span className="sr-only">Account: </span>
          <span className="truncate">{viewer.name}</span>
          <CircleUser className="size-5 shrink-0" />
        </Link>
      </header>
      <main id="main" tabIndex={-1} className="relative min-h-0 grow overflow-y-auto outline-none max-md:mb-14">
        {children}
      </main>
    </div>
  );
}
