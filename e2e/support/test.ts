import { test as base } from "@playwright/test";
import { App } from "./app";
import { removeTemplates } from "./ready-company";

export { expect } from "@playwright/test";

/** A server with other settings is seldom wanted twice, or talks to a mail server that ends with its test. */
const isReusable = (settings) => Object.keys(settings).every((name) => name === "WORKERS");

export const test = base.extend({
  /** The running servers that no test is using, by their settings. */
  idleApps: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const idle = new Map();
      await use(idle);
      for (const app of idle.values()) await app.destroy();
      await removeTemplates();
    },
    { scope: "worker", auto: true },
  ],

  /**
   * `newApp(settings)` makes an app with no data that is not yet started.
   * `newApp.running(settings)` gives a started one, whose company has one admin and nothing else.
   */
  newApp: async ({ idleApps }, use) => {
    const used = [];
    async function newApp(settings) {
      const app = await App.create(settings);
      used.push({ app });
      return app;
    }
    newApp.running = async (settings = {}) => {
      const key = isReusable(settings) && JSON.stringify(settings);
      const idle = idleApps.get(key);
      idleApps.delete(key);
      const app = await (idle ? idle.reset() : (await App.createReady(settings)).start());
      used.push({ app, key, server: app.server });
      return app;
    };
    await use(newApp);
    for (const { app, key, server } of used) {
      if (key && app.server === server && app.isRunning() && !idleApps.has(key)) idleApps.set(key, app);
      else await app.destroy();
    }
  },

  app: async ({ newApp }, use) => use(await newApp.running()),
});
