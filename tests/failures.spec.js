import { readFileSync } from "node:fs";
import { APP_FILE, APP_URL } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";
import { removeSerial, scriptPort } from "./support/scripted-serial.js";
import { device, download, go, paste, press } from "./support/steps.js";

const WHOLE_SEARCH = { timeout: 100_000 };

test("with no Web Serial it says so, and still decodes", async ({ page }) => {
  await removeSerial(page);
  await page.goto(APP_URL);
  await press(page, "Connect");
  await expect(page.getByRole("alert")).toContainText("no Web Serial");
  await paste(page, "EB 90 04 60 45 30 00 00 D9 16", 1);
  await go(page, "sensors");
  await expect(device(page, "sensor:4")).toContainText("12.357 V");
});

test("a page from plain HTTP says that it is not secure enough", async ({ page }) => {
  const url = "http://intranet.test/";
  await page.route(url, (route) => route.fulfill({ contentType: "text/html", body: readFileSync(APP_FILE) }));
  await page.goto(url);
  await press(page, "Connect");
  await expect(page.getByRole("alert")).toContainText("plain HTTP");
});

test("when no port is chosen it names the policies", async ({ rig }) => {
  rig.choose(null);
  await press(rig.page, "Connect");
  await expect(rig.page.getByRole("alert")).toContainText("DefaultSerialGuardSetting");
});

test("a busy port names the likely causes", async ({ page }) => {
  await scriptPort(page, { openError: "NetworkError" });
  await page.goto(APP_URL);
  await press(page, "Connect");
  await expect(page.getByRole("alert")).toContainText(/other program or tab.*driver/);
  await expect(page.getByRole("button", { name: "Disconnect" })).toBeHidden();
});

test("line errors are named", async ({ page }) => {
  await scriptPort(page, { lineError: "FramingError" });
  await page.goto(APP_URL);
  await press(page, "Connect");
  await expect(page.locator(".advice")).toContainText(/line errors/i, WHOLE_SEARCH);
});

test("silence says what to check, and offers the log", async ({ rig }) => {
  await press(rig.page, "Connect");
  await expect(rig.page.locator(".advice")).toContainText(/silence/i, WHOLE_SEARCH);
  expect((await download(rig.page, "Save the log for a bug report")).length).toBeGreaterThan(100);
});

test("junk is told from silence", async ({ rig }) => {
  rig.wire.repeat(300, () => rig.wire.send([0xf8, 0x00, 0x80, 0xfe, 0x78, 0x86], 4800));
  await press(rig.page, "Connect");
  await expect(rig.page.locator(".advice")).toContainText(/unreadable data/i, WHOLE_SEARCH);
});
