import { closeData, openData } from "@/services/system/open";

/** Wraps a command that uses the data folder. */
export const withData =
  <Inputs extends unknown[]>(run: (...inputs: Inputs) => Promise<void>) =>
  async (...inputs: Inputs) => {
    await openData();
    await run(...inputs).finally(closeData);
  };
