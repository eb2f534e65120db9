"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { useState, type ReactNode } from "react";
import { Toaster } from "sonner";
import { LocaleContext } from "@/ui/locale";
import { OFFLINE, TRPCProvider, client, refusalOf } from "./trpc";

// Mutations fail at once when offline. By default they would be paused, and silently lost if the tab were closed.
const newQueryClient = () =>
  new QueryClient({
    defaultOptions: {
      queries: { staleTime: 2000, retry: (count, error) => count < 2 && refusalOf(error) === OFFLINE },
      mutations: { networkMode: "always" },
    },
  });

const TOAST = "card flex w-full items-center gap-3 p-3 font-sans text-sm shadow-lg";

export function Providers({ locale, children }: { locale: string; children: ReactNode }) {
  const [queryClient] = useState(newQueryClient);
  return (
    <QueryClientProvider client={queryClient}>
      <TRPCProvider trpcClient={client} queryClient={queryClient}>
        <LocaleContext value={locale}>
          <NuqsAdapter>{children}</NuqsAdapter>
          <Toaster
            position="top-center"
            offset={60}
            toastOptions={{
              unstyled: true,
              classNames: { toast: TOAST, content: "grow", error: "text-bad", actionButton: "link shrink-0" },
            }}
          />
        </LocaleContext>
      </TRPCProvider>
    </QueryClientProvider>
  );
}
