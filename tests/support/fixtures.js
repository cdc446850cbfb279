// Tests take `test` and `expect` from here.
//
//   test("shows a bank", async ({ rig }) => {
//     const bank = rig.wire.attach(new PaceBank({ packs: 7 }));
//     await rig.page.getByRole("button", { name: "Connect" }).click();
//     await expect(rig.page.locator("[data-device='pack:7']")).toContainText(bank.pack(7).voltageV.toFixed(2));
//     expect(bank.writes).toEqual([]);
//   });
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { openRig } from "../rig/rig.js";
import { APP_URL, DIST, serveFolder } from "./app.js";

export { expect };

export const test = base.extend({
  /** Uncaught errors and breaches of the CSP, in any page. Any that a test leaves in here fail it. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  pageErrors: async ({}, use) => {
    const errors = [];
    await use(errors);
    expect(errors).toEqual([]);
  },

  context: async ({ context, pageErrors }, use) => {
    collectErrors(context, pageErrors);
    await use(context);
  },

  /** The app from file://, with no adapter. It starts faster than a rig. */
  app: async ({ page }, use) => {
    await page.goto(APP_URL);
    await use(page);
  },

  /** Opens rigs, with the options of `openRig`. Each has a new profile, unless given a closed rig's `profile`. */
  startRig: async ({ pageErrors, viewport, locale, timezoneId, colorScheme }, use) => {
    const profiles = mkdtempSync(join(tmpdir(), "cellwire-profiles-"));
    const rigs = [];
    await use(async ({ prepare, ...options } = {}) => {
      const profile = mkdtempSync(join(profiles, "profile-"));
      const rig = await openRig({
        ...{ url: APP_URL, profile, viewport, locale, timezoneId, colorScheme, ...options },
        prepare(context) {
          collectErrors(context, pageErrors);
          return prepare?.(context);
        },
      });
      rigs.push(rig);
      return rig;
    });
    for (const rig of rigs) await rig.close();
    rmSync(profiles, { recursive: true, force: true, maxRetries: 5 });
  },

  /** The app from file://, with one adapter. */
  rig: async ({ startRig }, use) => use(await startRig()),

  /** A copy of dist/ in a subfolder of a web host: `{ url, folder, stop }`. A test may change its files. */
  // eslint-disable-next-line no-empty-pattern -- as above
  host: async ({}, use, testInfo) => {
    const folder = testInfo.outputPath("host", "tools");
    mkdirSync(folder, { recursive: true });
    cpSync(DIST, folder, { recursive: true });
    const { url, stop } = await serveFolder(join(folder, ".."));
    await use({ url: `${url}tools/`, folder, stop });
    stop();
  },
});

function collectErrors(context, errors) {
  context.on("weberror", (event) => errors.push(event.error().message));
  context.on("console", (message) => /Content.Security.Policy/.test(message.text()) && errors.push(message.text()));
}
