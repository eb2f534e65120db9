import { useEffect, useEffectEvent } from "react";

const TYPING = "input:not([type=checkbox]), textarea, select";
const REPEATABLE = /^(arrow\w+|j|k|[+=-])$/;

/** Binds single-key shortcuts, named in lower case. They are ignored while the user types or a dialog is open. */
export function useShortcuts(actions: Record<string, (event: KeyboardEvent) => void>, isOn = true): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const key = event.key?.toLowerCase();
    const action = actions[key];
    if (!isOn || !action || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if ((event.target instanceof Element && event.target.closest(TYPING)) || document.querySelector("[role=dialog]"))
      return;
    event.preventDefault();
    // A key held down must not approve the whole queue.
    if (!event.repeat || REPEATABLE.test(key)) action(event);
  });
  useEffect(() => {
    window.addEventListener("keydown", onKey);
    return () => window.removeEventListener("keydown", onKey);
  }, []);
}
