import { useSyncExternalStore } from "react";

const noChanges = () => () => undefined;

/** False on the server, and in the browser until the script has taken the page over. */
export const useIsLive = () =>
  useSyncExternalStore(
    noChanges,
    () => true,
    () => false,
  );
