import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { appName } from "@/api/public-settings";
import { Providers } from "@/client/providers";
import "@/ui/theme.css";

// Render on every request: each page has its own CSP nonce, and settings must not be read at build time.
export const dynamic = "force-dynamic";

export const generateMetadata = (): Metadata => ({
  title: { default: appName(), template: `%s · ${appName()}` },
  icons: { icon: "/icon.svg", apple: "/icons/180.png" },
  appleWebApp: { title: appName() },
});

function localeOf(accepted: string | null): string {
  try {
    return Intl.NumberFormat.supportedLocalesOf(accepted?.split(/[,;]/)[0])[0] ?? "en";
  } catch {
    return "en";
  }
}

export default async function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Providers locale={localeOf((await headers()).get("accept-language"))}>{children}</Providers>
      </body>
    </html>
  );
}
