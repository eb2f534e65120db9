import { createContext, useContext } from "react";
import { formatDay, localDay, utcDay } from "@/domain/dates/calendar";
import { useIsHydrated } from "./use-is-live";

/** Set from the request's Accept-Language, so that the server and the browser format numbers the same way. */
export const LocaleContext = createContext("en");

export const useLocale = () => useContext(LocaleContext);

/** For text that is rendered in the browser only: the server does not know the reader's time zone. */
export const formatInstant = (instant: string) =>
  new Date(instant).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** Returns a function that formats a timestamp's date in the user's time zone, or in UTC before hydration. */
export function useDayOf(): (instant: string) => string {
  const dayOf = useIsHydrated() ? localDay : utcDay;
  return (instant) => formatDay(dayOf(new Date(instant)));
}
