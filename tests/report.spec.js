import { PaceBank } from "./devices/pace-bank.js";
import { PacePack } from "./devices/pace-pack.js";
import { expect, test } from "./support/fixtures.js";
import { connect, device, download, findings, go, press, startDemo, write, writeLog } from "./support/steps.js";

test("markup and formulas in a site's name and a device's version stay text", async ({ rig }) => {
  const { page } = rig;
  const [site, version] = ['=cmd()<img src=x onerror="alert(1)">', "=1+1<i>x</i>"];
  await connect(rig, new PaceBank({ packs: [new PacePack(1, { version, currentA: -2.25 })] }), "pack:1");
  await expect(page.getByText(version)).toBeVisible();
  await go(page, "report");
  await page.getByLabel("Site").fill(site);
  const sheet = page.locator(".sheet");
  await expect(sheet).toContainText(site);
  await expect(sheet).toContainText(version);
  await expect(sheet.locator("img, i:text-is('x')")).toHaveCount(0);

  const csv = (await download(page, "Export CSV")).toString();
  expect(csv).toMatch(/^\uFEFF/);
  expect(csv).toMatch(/,-2\.25/);
  expect(csv).not.toMatch(/(^|,)"?=/m);

  const saved = await rig.context.newPage();
  await saved.setContent((await download(page, "Save as HTML")).toString());
  await expect(saved.locator("body")).toContainText(site);
  await expect(saved.locator("body")).toContainText(version);
  await expect(saved.locator("script, img, link")).toHaveCount(0);
});

test("the demo is marked, has all three families, and its controls work", async ({ app }) => {
  await startDemo(app);
  await expect(app.getByText("Demo: simulated devices")).toBeVisible();
  await press(app, "Show details");
  for (const subject of [/Pack \d: cell/, /Block \d+:/, /Power board:/])
    await expect(findings(app)).toContainText(subject);
  await go(app, "sensors");
  await expect(device(app, "monitor")).toContainText(/\d\.\d\d V/);
  await go(app, "board");
  await press(app, "Unlock controls");
  await write(app, "Switch rail 4 off");
  await expect(writeLog(app).locator("tbody .good")).toHaveCount(1);
  await go(app, "report");
  await expect(app.locator(".sheet")).toContainText(/demo.*AA 55 02 04 00 FF/is);
});

test("charts share a cursor and a zoom", async ({ app }) => {
  await startDemo(app);
  await go(app, "trends");
  const [plots, readouts] = [app.locator(".plot"), app.locator(".readout")];
  await expect(plots.nth(1)).toBeVisible();
  await expect(async () => {
    await plots.first().press("ArrowLeft");
    for (const index of [0, 1]) await expect(readouts.nth(index)).toHaveText(/:\d\d.*\d/, { timeout: 500 });
    await press(app, "Zoom in");
    await expect(app.getByRole("button", { name: "Show all" })).toBeEnabled({ timeout: 500 });
  }).toPass();
});
