import { PaceBank } from "./devices/pace-bank.js";
import { expect, test } from "./support/fixtures.js";
import { fixture, storeAsReleased } from "./support/released.js";
import { button, connect, device, download, go, openFile, openSites, press, writeLog } from "./support/steps.js";

const EAST_HILL = "东山 East Hill";
const site = (page, name) => page.locator("[data-site]", { has: button(page, name) });
const visits = (scope) => scope.getByLabel("Name of the visit");
const importSite = (page, buffer) =>
  page.getByLabel("Import site").setInputFiles({ name: "site.json", mimeType: "", buffer });

async function enter(scope, label, text) {
  await scope.getByLabel(label, { exact: true }).fill(text);
  await scope.getByLabel(label, { exact: true }).press("Enter");
}

async function openReleased(page) {
  await storeAsReleased(page);
  await page.reload();
  await go(page, "visits");
}

async function expectTheReleasedRound(page) {
  await expect(site(page, EAST_HILL)).toContainText("2 visits");
  await expect(site(page, "Harbour")).toBeVisible();
  await openSites(page, 2);
  await expect(visits(site(page, EAST_HILL))).toHaveCount(2);
  await expect(page.locator("[data-site]")).toHaveCount(2);
  await expect(visits(site(page, EAST_HILL)).last()).toHaveValue("Spring");
  await expect(site(page, EAST_HILL).getByRole("row", { name: /^Pack 2/ })).toHaveText(
    /-15\.0 %\s+85\.00 Ah\s+100\.00 Ah/,
  );
  await expect(site(page, "Harbour").getByRole("row", { name: /^Block 4/ })).toContainText("4.004 mΩ");
}

test("all that the first release stored opens whole, each label at its own site", async ({ app }) => {
  await openReleased(app);
  await expectTheReleasedRound(app);
  await button(site(app, EAST_HILL), "Open").first().click();
  await go(app, "packs");
  await expect(device(app, "pack:1")).toContainText("Top shelf");
  await expect(writeLog(app)).toContainText("buzzer");
  await go(app, "report");
  await expect(app.getByLabel("Site")).toHaveValue(EAST_HILL);
  await expect(app.getByLabel("Notes")).toHaveValue("Pack 2 smells warm.");
  await expect(app.locator(".sheet")).toContainText("-15.0 %");
  await go(app, "settings");
  await expect(app.getByLabel("Poll every (ms)")).toHaveValue("1500");
});

test("sites and visits that were stored as strings are read like those stored as UTF-8", async ({ app }) => {
  await app.addInitScript(() => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (value, key) {
      if (this.name !== "documents") return put.call(this, value, key);
      sessionStorage.strings = Number(sessionStorage.strings ?? 0) + 1;
      return put.call(this, new TextDecoder().decode(value), key);
    };
  });
  await openReleased(app);
  await expectTheReleasedRound(app);
  // A name that is in no recording can come back only from its document.
  await site(app, "Harbour").getByText("Name, nameplates and limits").click();
  const before = await app.evaluate(() => Number(sessionStorage.strings));
  await enter(site(app, "Harbour"), "Name of the site", "港口 Harbour");
  await expect.poll(() => app.evaluate(() => Number(sessionStorage.strings))).toBeGreaterThan(before);
  await app.reload();
  await openSites(app, 2);
  await expect(visits(site(app, "港口 Harbour"))).toHaveCount(1);
});

test("a migration that storage cuts off after one visit goes on at the next start", async ({ app }) => {
  await app.addInitScript(() => {
    const put = IDBObjectStore.prototype.put;
    let left = sessionStorage.wasCut ? Infinity : 2;
    sessionStorage.wasCut = true;
    IDBObjectStore.prototype.put = function (...values) {
      if (left-- <= 0) throw new DOMException("", "QuotaExceededError");
      return put.apply(this, values);
    };
  });
  await openReleased(app);
  await expect(app.getByRole("alert")).toContainText("full");
  app.on("dialog", (leaving) => leaving.accept());
  await app.reload();
  await expectTheReleasedRound(app);
});

test("the first release's exported visit and settings open on a new laptop", async ({ app }) => {
  await go(app, "settings");
  const buffer = fixture("version-1/settings.json");
  await app.getByLabel("Import settings").setInputFiles({ name: "settings.json", mimeType: "", buffer });
  await expect(app.getByLabel("Poll every (ms)")).toHaveValue("1500");
  await go(app, "visits");
  await expect(site(app, EAST_HILL)).toContainText("no visit yet");
  await openFile(app, "visit.cellwire", fixture("version-1/visit.cellwire"));
  await go(app, "report");
  await expect(app.getByLabel("Site")).toHaveValue(EAST_HILL);
  await expect(app.locator(".sheet")).toContainText("85.00 Ah");
});

test("a site's file gives a colleague its name, nameplate and baseline, and twice changes nothing", async ({
  app,
  rig,
}) => {
  await openReleased(app);
  await expectTheReleasedRound(app);
  const own = site(app, EAST_HILL);
  await own.getByText("Name, nameplates and limits").click();
  await enter(own, "Maker", "<b>Shoto</b>");
  await enter(own, "Rated Ah", "lots");
  await expect(own.getByLabel("Rated Ah")).toHaveAttribute("aria-invalid", "true");
  await enter(own, "Rated Ah", "100 Ah");
  await press(app, "Harbour");
  const file = await download(app, "Export site");

  const { page } = rig;
  await go(page, "visits");
  await importSite(page, file.subarray(0, -20));
  await expect(page.getByRole("alert")).toContainText("Nothing was imported");
  await importSite(page, file);
  await openSites(page);
  await expect(visits(site(page, EAST_HILL))).toHaveCount(2);
  await importSite(page, file);
  await expect(page.getByRole("alert")).toContainText("Nothing was changed");

  const bank = new PaceBank({ packs: 3, link: "rs485" });
  bank.pack(3).fullAh = 70;
  await connect(rig, bank, "pack:3");
  await expect(device(page, "pack:1")).toContainText("Top shelf");
  await go(page, "report");
  await expect(page.getByLabel("Site")).toHaveValue(EAST_HILL);
  await expect(page.locator(".sheet")).toContainText("<b>Shoto</b>");
  await expect(page.locator(".sheet")).toContainText("-30.0 %");
});

test("a visit is split off and merged back, and both outlast a reload", async ({ app }) => {
  await openReleased(app);
  await expectTheReleasedRound(app);
  await button(site(app, EAST_HILL), "Move to another site").first().click();
  await press(app, "Move it");
  await openSites(app, 3);
  const split = app.locator("[data-site]", { hasText: "85.00 Ah" });
  await split.getByText("Name, nameplates and limits").click();
  await enter(split, "Name of the site", "Annex");
  await expect(visits(site(app, EAST_HILL))).toHaveCount(1);
  await app.reload();
  await openSites(app, 3);
  await press(site(app, "Annex"), "Merge into another site");
  await app.getByLabel("This site is the same as").selectOption({ label: EAST_HILL });
  await press(app, "Merge them");
  await expectTheReleasedRound(app);
  await app.reload();
  await expectTheReleasedRound(app);
});

test("equipment with no serial numbers is asked about, and has no label until the user answers", async ({ rig }) => {
  const { page } = rig;
  const bank = new PaceBank();
  Object.assign(bank.pack(1), { bmsSerial: "", packSerial: "" });
  await connect(rig, bank, "pack:1");
  await enter(page, "Your label", "Top shelf");
  await go(page, "report");
  await page.getByLabel("Site").fill("Harbour");
  await press(page, "End visit");
  await press(page, "Connect");
  await expect(button(page, "It is Harbour")).toBeVisible();
  await go(page, "packs");
  await expect(device(page, "pack:1")).not.toContainText("Top shelf");
  await press(page, "It is Harbour");
  await expect(device(page, "pack:1")).toContainText("Top shelf");
  await expect(button(page, "It is a new site")).toBeHidden();
});

test("what 70564bc stored opens whole, and two tabs keep each other's edits", async ({ app }) => {
  await storeAsReleased(app, JSON.parse(fixture("70564bc/storage.json").toString()));
  await app.reload();
  const other = await app.context().newPage();
  await other.goto(app.url());
  for (const tab of [app, other]) {
    await openSites(tab, 2);
    await expect(visits(site(tab, EAST_HILL))).toHaveCount(1);
    await site(tab, "Harbour").getByText("Name, nameplates and limits").click();
    await expect(site(tab, "Harbour").getByLabel("Rated Ah")).toHaveValue("50");
  }
  await enter(site(app, "Harbour"), "Maker", "Narada");
  await expect(site(other, "Harbour").getByLabel("Maker")).toHaveValue("Narada");
  await enter(site(other, "Harbour"), "Model", "GFM-50");
  await expect(site(app, "Harbour").getByLabel("Model")).toHaveValue("GFM-50");
  await app.reload();
  await openSites(app, 2);
  await site(app, "Harbour").getByText("Name, nameplates and limits").click();
  await expect(site(app, "Harbour").getByLabel("Maker")).toHaveValue("Narada");
});
