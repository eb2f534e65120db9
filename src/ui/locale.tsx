import { createContext, useContext } from "react";
import { formatDay, localDay, utcDay } from "@/domain/dates/calendar";
import { useIsLive } from "./use-is-live";

/** From the request's Accept-Language, so that the server and the browser write numbers alike. */
export const LocaleContext = createContext("en");

export const useLocale = () => useContext(LocaleContext);

/** For text that is rendered in the browser only: the server does not know the reader's time zone. */
export const formatInstant = (instant: string) =>
  new Date(instant).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** Words an instant's day in the reader's time zone, and in UTC until that is known. */
export function useDayOf(): (instant: string) => string {
  const dayOf = useIsLive() ? localDay : utcDay;
  return (instant) => formatDay(dayOf(new Date(instant)));
}
