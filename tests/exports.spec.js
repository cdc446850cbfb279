import { APP_URL } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";
import { scriptPort } from "./support/scripted-serial.js";
import { device, download, findings, frameRows, go, openFile, press } from "./support/steps.js";

// The maker's own example.
const EXCHANGE = [...Buffer.from("EB900460000000006416EB90046045300000D916", "hex")];

const hear = (page, bytes, times = 1) =>
  page.evaluate(([bytes, times]) => globalThis.scripted.hear(Array(times).fill(bytes).flat()), [bytes, times]);

async function listen(page) {
  await scriptPort(page, {});
  await page.goto(APP_URL);
  await page.getByLabel("Listen only").check();
  await press(page, "Connect");
  await page.waitForFunction(() => globalThis.scripted.hear);
  await expect(async () => {
    await hear(page, EXCHANGE, 5);
    await expect(device(page, "sensor:4")).toContainText("12.357", { timeout: 1000 });
  }).toPass();
}

async function exportVisit(page) {
  await go(page, "visits");
  return download(page, "Export this visit");
}

test("an export of a live visit of 300,000 frames equals that of its recording", async ({ page }) => {
  test.slow();
  await listen(page);
  for (let burst = 0; burst < 150; burst++) await hear(page, EXCHANGE, 1000);
  await press(page, "Disconnect");
  await go(page, "traffic");
  const live = [await download(page, "Export JSON"), await download(page, "Export CSV")];
  const { length } = JSON.parse(live[0]).frames;
  expect(length).toBeGreaterThan(300_000);

  await openFile(page, "visit.cellwire", await exportVisit(page));
  await expect(page.locator("#decode-summary")).toHaveAttribute("data-frames", String(length), { timeout: 60_000 });
  expect(live[0].equals(await download(page, "Export JSON"))).toBe(true);
  expect(live[1].equals(await download(page, "Export CSV"))).toBe(true);
});

test("an export has the frames in memory when the stored recording cannot be read", async ({ page }) => {
  await listen(page);
  await press(page, "Disconnect");
  await go(page, "traffic");
  const whole = await download(page, "Export JSON");
  await page.evaluate(() => {
    IDBObjectStore.prototype.getAll = () => {
      throw new DOMException("", "UnknownError");
    };
  });
  expect(JSON.parse(await download(page, "Export JSON"))).toEqual(JSON.parse(whole));
});

test("a JK pack's passwords are in no view and no export", async ({ page }) => {
  const frame = Buffer.alloc(300);
  frame.write("\x55\xAA\xEB\x90\x03\x00JK_PB2A16S20P", "latin1");
  for (const at of [62, 97, 118]) frame.write("1234", at);
  frame[299] = frame.reduce((sum, byte) => sum + byte);
  await listen(page);
  for (const piece of [frame.subarray(0, 64), frame.subarray(64)]) await hear(page, [...piece]);
  await press(page, "Disconnect");

  await openFile(page, "visit.cellwire", await exportVisit(page));
  await frameRows(page).last().click();
  await expect(page.getByRole("listbox", { name: "Fields" })).toContainText(/Password.*blanked/);
  const exported = JSON.parse(await download(page, "Export JSON")).frames.at(-1);
  expect(exported).toMatchObject({ protocol: "jk", ok: true, hex: expect.not.stringContaining("31323334") });
});

test("a key in the empty Capture box leaves the file open", async ({ app }) => {
  await openFile(app, "site.bin", Buffer.from(EXCHANGE));
  await expect(app.locator("#decode-summary")).toHaveAttribute("data-frames", "2");
  await app.getByLabel("Capture").press("x");
  await expect(app.getByText("the file stays open")).toBeVisible();
  await app.getByLabel("Capture").press("Backspace");
  await expect(app.getByText("the file stays open")).toBeHidden();
  await expect(app.locator("#decode-summary")).toHaveAttribute("data-frames", "2");
});

test("a label does not reorder the finding that it stands in", async ({ app }) => {
  await press(app, "Demo");
  const label = app.getByLabel("Your label").first();
  await expect(findings(app)).toContainText(/Pack \d: cell/);
  await findings(app)
    .getByText(/Pack \d: cell/)
    .first()
    .click();
  await label.fill("\u202Eשלום");
  await label.press("Enter");
  await go(app, "report");
  await expect(app.locator(".sheet")).toContainText("\u2068שלום\u2069");
  expect(await app.locator("body").innerText()).not.toContain("\u202E");
});
