import { expect, test } from "./support/fixtures.js";
import { fixture, storeAsReleased } from "./support/released.js";
import { button, download, go, openFile, openSites, press } from "./support/steps.js";

const rows = (page) => page.locator("[data-site]");
const verdicts = (page) => rows(page).evaluateAll((all) => all.map((row) => row.dataset.siteVerdict));
const file = (name, content) => ({ name, mimeType: "", buffer: Buffer.from(content) });

/** A site file as docs/sites.md shows one. */
function siteFile(number) {
  const started = Date.now() - (number + 1) * 3 * 86_400_000;
  const lines = [{ line: 0, bay: 1, identity: { devices: [{ device: "sensor:1", serial: `S-${number}` }] } }];
  const verdict = number % 20 === 7 ? "act" : number % 10 === 3 ? "watch" : "clear";
  const visits = [{ id: `${started}-a`, started_ms: started, verdict, technician: `T${number % 6}`, lines }];
  const site = { id: `s${number}`, profile: { site: `Site ${number}` } };
  return file(`${number}.json`, JSON.stringify({ format: "cellwire-site", version: 1, site, visits }));
}

test("the month's end: 80 files at once, the worst first, and the table as CSV", async ({ app }) => {
  await go(app, "visits");
  const files = Array.from({ length: 80 }, (_, number) => siteFile(number));
  files[40] = file("cut.json", files[40].buffer.subarray(0, -9));
  await app.getByLabel("Import site").setInputFiles(files);
  await expect(app.getByRole("alert")).toContainText(/79 of 80 files.*cut\.json: This file is not valid JSON/);
  expect((await verdicts(app)).slice(0, 13)).toEqual([...Array(4).fill("act"), ...Array(8).fill("watch"), "clear"]);
  await expect(app.locator("[aria-expanded='true']")).toHaveCount(0);

  await press(app, "Act: 4");
  await app.getByLabel("Find a site").fill("overdue t5");
  await expect(rows(app)).toHaveText([/^Site 47/]);
  expect((await download(app, "Export table")).toString()).toMatch(/technician\r\nSite 47,,act,.*,1,T5\r\n$/);
  await app.reload();
  await press(app, "Site");
  await expect(rows(app).nth(10)).toContainText("Site 10");
});

test("our own files are recognised wherever they are given", async ({ app }) => {
  await openFile(app, "notes.txt", siteFile(1).buffer);
  await expect(rows(app)).toHaveText([/^Site 1/]);
  await app.getByLabel("Import site").setInputFiles(file("visit", fixture("version-1/visit.cellwire")));
  await expect(rows(app).filter({ hasText: "East Hill" })).toContainText("1 visit");
  await openSites(app, 2);
  await expect(app.getByText("Pack 2 smells warm.")).toBeVisible();
  await expect(button(app, "Open")).toHaveCount(1);

  const sheet = "Name;Rating;Load\nPier;100;45,5\nQuay;lots;3\n";
  const dataTransfer = await app.evaluateHandle(
    (texts) => {
      const dropped = new DataTransfer();
      texts.forEach((text, number) => dropped.items.add(new File([text], `${number}.txt`)));
      return dropped;
    },
    [sheet, siteFile(2).buffer.toString()],
  );
  await app.dispatchEvent("main", "drop", { dataTransfer });
  await expect(app.getByRole("alert")).toContainText("Row 3 was left out");
  await expect(rows(app)).toHaveCount(4);
});

test("an opened recording can be kept", async ({ app }) => {
  await openFile(app, "visit.cellwire", fixture("version-1/visit.cellwire"));
  await press(app, "Keep this visit");
  await expect(button(app, "Keep this visit")).toBeHidden();
  await app.reload();
  await expect(async () => {
    await openSites(app);
    await expect(rows(app)).toContainText("East Hill", { timeout: 500 });
  }).toPass();
  await expect(button(app, "Open")).toHaveCount(1);
});

test("a backup moves a laptop, and a cut one or a second one changes nothing", async ({ app, rig: { page } }) => {
  await storeAsReleased(app, JSON.parse(fixture("70564bc/storage.json").toString()));
  await app.reload();
  await openSites(app, 2);
  await expect(app.getByText("Last backup: never")).toBeVisible();
  const backup = await download(app, "Back up everything");
  await app.reload();
  await expect(app.getByText(/Last backup: 20/)).toBeVisible();

  await go(page, "visits");
  const restore = (bytes) => page.getByLabel("Restore").setInputFiles(file("backup.zip", bytes));
  await restore(backup.subarray(0, -30));
  await expect(page.getByRole("alert")).toContainText("cut short");
  await expect(rows(page)).toHaveCount(0);
  await restore(backup);
  await expect(page.getByRole("alert")).toContainText("New sites: 2. New visits: 2. New recordings: 2.");
  await restore(backup);
  await expect(page.getByRole("alert")).toContainText("Nothing was changed");
  await page.reload();
  await openSites(page, 2);
  await expect(rows(page).locator(".site-row")).toHaveText(await rows(app).locator(".site-row").allTextContents());
  await button(page, "Open").first().click();
  await expect(page.getByText("Recording, not live")).toBeVisible();
  await go(page, "report");
  await expect(page.locator(".sheet")).toContainText(/\d V/);
});

test("the demo's fleet has orders, estimates and charts, and leaves no trace", async ({ app }) => {
  await press(app, "A fleet of sites");
  await expect(rows(app)).toHaveCount(24);
  await expect(app.getByRole("row", { name: /^about 20\d\d-\d\d/ }).first()).toContainText("a year");
  expect((await download(app, "Export order list")).toString()).toMatch(/AGM-12-100 12 V 100 Ah,\d+,/);
  await rows(app).first().click();
  await expect(rows(app).first().locator("svg.chart")).toBeVisible();
  await press(app, "Show my own sites");
  await expect(rows(app)).toHaveCount(0);
});
