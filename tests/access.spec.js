import AxeBuilder from "@axe-core/playwright";
import { PaceBank } from "./devices/pace-bank.js";
import { expect, test } from "./support/fixtures.js";
import { button, device, go, startDemo, writeLog } from "./support/steps.js";

const ROUTES = [
  "packs",
  "sensors",
  "board",
  "trends",
  "traffic",
  "site",
  "report",
  "visits",
  "settings",
  "help",
  "decode",
];
const CAPTURE = "EB 90 04 60 45 30 00 00 D9 16\n~25014600E00202FD36\n~25014600E00202FD35";

/** Visits every view, empty and then filled, with all that can be unfolded open. */
async function eachView(page, check) {
  for (const isFilled of [false, true]) {
    if (isFilled) {
      await startDemo(page);
      await page.locator(".verdict button.end").click();
      await go(page, "sensors");
      await expect(device(page, "sensor:8")).toBeVisible();
    }
    for (const route of ROUTES) {
      await go(page, route);
      if (isFilled && route === "decode") await page.locator("#capture").fill(CAPTURE);
      if (isFilled && ["decode", "traffic"].includes(route)) await page.locator(".frame-list").press("End");
      await page.evaluate(() => document.querySelectorAll("details").forEach((details) => (details.open = true)));
      await check(`${route}, ${isFilled ? "filled" : "empty"}`);
    }
  }
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no serious fault in any view, ${colorScheme}`, async ({ app }) => {
    test.slow();
    await app.emulateMedia({ colorScheme });
    await eachView(app, async (view) => {
      const { violations } = await new AxeBuilder({ page: app }).setLegacyMode().analyze();
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      expect
        .soft(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          view,
        )
        .toEqual([]);
    });
  });
}

for (const locale of ["en-US", "zh-CN"]) {
  test.describe(locale, () => {
    test.use({ locale });
    for (const width of [1366, 390]) {
      test(`nothing overflows at ${width} px`, async ({ app }) => {
        await app.setViewportSize({ width, height: 768 });
        await eachView(app, async (view) => {
          const overflowing = await app.evaluate(() =>
            [...document.querySelectorAll("html, .panel, .map, .source, .verdict, .sheet")]
              .filter((box) => box.scrollWidth > box.clientWidth + 1)
              .map((box) => `${box.className}: ${box.innerText.slice(0, 40)}`),
          );
          expect.soft(overflowing, view).toEqual([]);
        });
      });
    }
  });
}

test("the whole job can be done by keyboard", async ({ rig }) => {
  const { page, wire } = rig;
  const bank = wire.attach(new PaceBank({ packs: 2, link: "rs485" }));
  const tabTo = async (target) => {
    await expect(target).toBeVisible();
    for (let presses = 0; presses < 100; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`Tab never reaches ${target}`);
  };
  for (const name of ["Connect", "Pack 2", "Unlock controls", "mask the buzzer", "Confirm and send"]) {
    await tabTo(button(page, name));
    await page.keyboard.press("Enter");
  }
  await expect(writeLog(page)).toContainText("Pack 2");
  expect(bank.writes).toMatchObject([{ address: 2, code: 0x99 }]);

  await tabTo(page.getByRole("link", { name: "Report" }));
  await page.keyboard.press("Enter");
  await tabTo(page.getByLabel("Site"));
  await page.keyboard.type("Hilltop");
  await tabTo(button(page, "Save as HTML"));
  await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  await expect(page.locator(".sheet")).toContainText("Hilltop");
});
