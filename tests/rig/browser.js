import { execSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { IDENTITIES } from "./adapters.js";
import { launchThrottling } from "./throttling.js";

export const CHROMIUM = execSync('command -v "${CHROMIUM:-chromium}"').toString().trim();

/** Grants `url` the virtual adapters, and nothing else. */
function grantAdapters(profile, url) {
  const site = url.startsWith("file:") ? "file:///*" : new URL(url).origin;
  const path = join(profile, "Default", "Preferences");
  const preferences = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  const exceptions = (((preferences.profile ??= {}).content_settings ??= {}).exceptions ??= {});
  exceptions.serial_chooser_data = { [`${site},*`]: { setting: { "chosen-objects": IDENTITIES } } };
  mkdirSync(join(profile, "Default"), { recursive: true });
  writeFileSync(path, JSON.stringify(preferences));
}

/**
 * Starts Chromium on the folder `profile`. With `throttling`, a new tab hides and slows the others, as for a user.
 * Without it, further options go to Playwright's launchPersistentContext.
 */
export function launchBrowser({ profile, url, throttling, ...rest }) {
  grantAdapters(profile, url);
  const options = {
    executablePath: CHROMIUM,
    // A fork while another thread holds the preloaded library's lock never returns: fork less, and try twice.
    args: ["--enable-features=NetworkServiceInProcess2"],
    locale: "en-US",
    timeout: 20_000,
    ...rest,
  };
  const launch = () =>
    throttling ? launchThrottling(profile, options) : chromium.launchPersistentContext(profile, options);
  return launch().catch(launch);
}

/** The chooser is browser chrome, which no driver can click. It is the only part of Web Serial that is replaced. */
export async function replaceChooser(context, chosenAdapter) {
  await context.exposeFunction("chosenProductId", () => IDENTITIES[chosenAdapter()]?.product_id);
  await context.addInitScript(() => {
    if (!globalThis.Serial) return;
    globalThis.Serial.prototype.requestPort = async function () {
      const chosen = await globalThis.chosenProductId();
      const port = (await this.getPorts()).find((port) => port.getInfo().usbProductId === chosen);
      if (!port) throw new DOMException("No port selected by the user.", "NotFoundError");
      return port;
    };
  });
}
