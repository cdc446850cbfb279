import AxeBuilder from "@axe-core/playwright";
import { SensorString } from "./devices/sensor-string.js";
import { APP_URL } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";
import { connect, download, go, press, startDemo } from "./support/steps.js";

const VIEWS = ["packs", "sensors", "board", "trends", "discharge", "traffic", "decode", "site", "report", "visits"];
const helpLinks = (page) => page.locator("a[href^='#/help/']").evaluateAll((all) => all.map(({ hash }) => hash));
/** The part that a link has led to. */
const shownPart = (page) => page.locator(".guide section:focus");

const LANGUAGES = {
  "en-US": { search: "Search the help", maker: "Maker to look for", cable: "Show the cable", ground: "Ground" },
  "zh-CN": { search: "搜索帮助", maker: "要查找的厂家", cable: "查看接线图", ground: "地" },
};

for (const [locale, words] of Object.entries(LANGUAGES)) {
  test.describe(locale, () => {
    test.use({ locale });

    test("each view and each finding has a link, and every link leads to its part", async ({ app }) => {
      const links = new Set(await helpLinks(app));
      await startDemo(app);
      await app.locator(".verdict button.end").click();
      const findings = app.locator(".finding");
      await expect(findings.first()).toBeVisible();
      await expect(findings.filter({ hasNot: app.locator("a[href^='#/help/']") })).toHaveCount(0);
      for (const hash of await helpLinks(app)) links.add(hash);
      for (const view of [...VIEWS, "settings"]) {
        await go(app, view);
        await expect(app.locator(".view-help")).toHaveAttribute("href", `#/help/${view}`);
        for (const hash of await helpLinks(app)) links.add(hash);
      }
      await press(app, locale === "zh-CN" ? "结束巡检" : "End visit");
      await go(app, "help");
      for (const hash of await helpLinks(app)) links.add(hash);

      for (const hash of links) {
        await app.evaluate((to) => {
          document.activeElement.blur();
          location.hash = to;
        }, hash);
        await expect(shownPart(app).getByRole("heading"), hash).toBeInViewport();
      }
    });

    test("a maker leads to the drawing of its cable, and the help can be searched", async ({ app }) => {
      await app.getByLabel(words.maker).selectOption({ index: 1 });
      await app.getByRole("link", { name: words.cable }).click();
      await expect(shownPart(app).getByRole("heading")).toContainText("沛城");
      await expect(shownPart(app).getByRole("img").first()).toBeInViewport();
      await expect(shownPart(app).getByRole("row").nth(3)).toHaveText(`5${words.ground}GND`);
      const { violations } = await new AxeBuilder({ page: app }).setLegacyMode().analyze();
      expect(violations.map(({ id }) => id)).toEqual([]);

      await app.getByLabel(words.search).fill("jst uart 达锂");
      await expect(app.locator(".guide section")).toHaveId("help-cable-daly");
      await app.getByLabel(words.search).fill("<b>none");
      await expect(app.locator(".guide")).toBeEmpty();
      await app.locator(".help nav a[href='#/help/glossary']").click();
      await expect(shownPart(app)).toHaveId("help-glossary");
    });
  });
}

test("an address opens its part, keeps it in the other language, and only the guide is printed", async ({ page }) => {
  await page.goto(`${APP_URL}#/help/cause-ahead`);
  await expect(shownPart(page)).toContainText("The cells are out of balance");
  await press(page, "中文");
  await expect(shownPart(page)).toContainText("单体不均衡");
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".guide svg").first()).toBeVisible();
  for (const part of [".top", ".help .side"]) await expect(page.locator(part)).toBeHidden();
});

test("the checklist ticks itself, says what is next, and can be put away", async ({ rig }) => {
  const { page } = rig;
  const checklist = page.locator(".checklist");
  await connect(rig, new SensorString(), "sensor:4");
  await expect(checklist).toContainText("Next: measure the resistances", { timeout: 90_000 });
  await press(page, "Survey all resistances");
  await expect(checklist).toContainText("Next: enter the name");
  await go(page, "site");
  await page.getByLabel("Site", { exact: true }).fill("East Hill");
  await page.getByLabel("Rated capacity").fill("100");
  await page.getByLabel("Site load").fill("10");
  await expect(checklist).toContainText("Next: print or save");
  await go(page, "report");
  await download(page, "Save as HTML");
  await expect(checklist.locator(".good")).toHaveCount(4);

  await press(page, "Hide the checklist");
  await expect(checklist).toBeHidden();
  await go(page, "help");
  await press(page, "Show the checklist");
  await expect(checklist).toBeVisible();
});
