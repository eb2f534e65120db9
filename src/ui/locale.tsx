import { createContext, useContext } from "react";

/** From the request's Accept-Language, so that the server and the browser write numbers alike. */
export const LocaleContext = createContext("en");

export const useLocale = () => useContext(LocaleContext);

/** For text that is rendered in the browser only: the server does not know the reader's time zone. */
export const formatInstant = (instant: string) =>
  new Date(instant).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
