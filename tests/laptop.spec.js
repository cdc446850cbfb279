// The adapter, and the laptop that it is plugged into.
import { PaceBank } from "./devices/pace-bank.js";
import { APP_URL } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";
import { scriptPort } from "./support/scripted-serial.js";
import { button, connect, device, download, morePolls, press, write } from "./support/steps.js";

test("a driver that fails at every read is given a rest, and is named", async ({ page }) => {
  await scriptPort(page, { lineError: "UnknownError", errorAfterMs: 0 });
  await page.goto(APP_URL);
  await press(page, "Connect");
  await expect(page.locator(".advice")).toContainText("error at every read");
  await page.waitForTimeout(3000);
  expect(await page.evaluate(() => globalThis.scripted.streams)).toBeLessThan(100);
});

test("Listen only drops RTS", async ({ page }) => {
  await scriptPort(page, {});
  await page.goto(APP_URL);
  await page.getByLabel("Listen only").check();
  await press(page, "Connect");
  await expect
    .poll(() => page.evaluate(() => globalThis.scripted.signals))
    .toEqual({ requestToSend: false, dataTerminalReady: true });
});

test("the screen is kept on while a port is open, and a visit that may be cleared is offered", async ({ startRig }) => {
  const watch = () => {
    globalThis.wakeLocks = 0;
    navigator.storage.persist = async () => false;
    navigator.wakeLock.request = async () => {
      globalThis.wakeLocks++;
      return { release: async () => globalThis.wakeLocks-- };
    };
  };
  const rig = await startRig({ prepare: (context) => context.addInitScript(watch) });
  const wakeLocks = () => rig.page.evaluate(() => globalThis.wakeLocks);
  await connect(rig, new PaceBank(), "pack:1");
  expect(await wakeLocks()).toBe(1);
  await expect(rig.page.getByText("Last backup: never")).toBeVisible();
  await press(rig.page, "End visit");
  await expect.poll(wakeLocks).toBe(0);
  expect((await download(rig.page, "Export this visit")).length).toBeGreaterThan(100);
  await expect(button(rig.page, "Export this visit")).toBeHidden();
});

test("after the laptop's clock is put back, polling goes on and a pack gets the new time", async ({ rig }) => {
  const bank = await connect(rig, new PaceBank(), "pack:1");
  await rig.page.evaluate(() => {
    const now = Date.now;
    Date.now = () => now() - 7_200_000;
  });
  await morePolls(bank);
  await expect(device(rig.page, "pack:1")).not.toContainText("Stale");
  await press(rig.page, "Unlock controls");
  await write(rig.page, "Set the clock from this laptop");
  const zoneMs = await rig.page.evaluate(() => new Date().getTimezoneOffset() * -60_000);
  await expect.poll(() => Math.abs(bank.pack(1).clockOffsetMs - zoneMs + 7_200_000)).toBeLessThan(5000);
});

test("the first screen names all three families, and leads to each demo", async ({ app }) => {
  await expect(app.getByRole("main")).toContainText(/Lithium packs.*RS485.*Lead-acid strings.*The power board/s);
  await press(app, "A healthy site");
  await expect(device(app, "pack:3")).toBeVisible();
  await expect(app.locator("[data-verdict]")).not.toHaveAttribute("data-verdict", /act|watch/);
  await app.getByLabel("Example").selectOption({ label: "A faulty site" });
  await expect(app.locator("[data-verdict]")).toHaveAttribute("data-verdict", "act");
});
