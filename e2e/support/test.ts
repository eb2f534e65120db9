import { test as base } from "@playwright/test";
import { App } from "./app";

export { expect } from "@playwright/test";

export const test = base.extend({
  /** One server for many tests, each of which makes its own people. */
  app: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const app = await App.create();
      await use(await app.start());
      await app.destroy();
    },
    { scope: "worker" },
  ],

  /** Makes an app that is not yet started, for a test that needs its own settings or an empty company. */
  // eslint-disable-next-line no-empty-pattern
  newApp: async ({}, use) => {
    const apps = [];
    await use(async (settings) => {
      apps.push(await App.create(settings));
      return apps.at(-1);
    });
    for (const app of apps) await app.destroy();
  },
});
