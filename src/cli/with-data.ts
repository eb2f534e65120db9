import { closeData, openData } from "@/services/system/open";

/** Wraps a command that uses the data folder. */
export const withData =
  <Inputs extends unknown[]>(run: (...inputs: Inputs) => Promise<void>, options?: { isAlone: boolean }) =>
  async (...inputs: Inputs) => {
    await openData(options);
    await run(...inputs).finally(closeData);
  };
