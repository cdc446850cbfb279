import { defineConfig } from "@playwright/test";
import { CHROMIUM } from "./tests/rig/browser.js";

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // Generous, as no test measures time.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    launchOptions: { executablePath: CHROMIUM },
    locale: "en-US",
    timezoneId: "UTC",
    viewport: { width: 1366, height: 768 },
  },
});
