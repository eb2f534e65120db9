import { useSyncExternalStore } from "react";

const noChanges = () => () => undefined;

/** False on the server and during hydration, and true afterwards. */
export const useIsHydrated = () =>
  useSyncExternalStore(
    noChanges,
    () => true,
    () => false,
  );
