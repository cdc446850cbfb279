import { PaceBank } from "./devices/pace-bank.js";
import { expect, test } from "./support/fixtures.js";
import { button, connect, device, download, go, press, startDemo } from "./support/steps.js";

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

test("a speed and an address set by hand are the only ones used", async ({ rig }) => {
  await go(rig.page, "settings");
  await enter(rig.page, "Speed in baud", "4800");
  await enter(rig.page, "Address", "2");
  await connect(rig, new PaceBank({ packs: 3, link: "rs485", baud: 4800 }), "pack:2");
  await expect(device(rig.page, "pack:1")).toBeHidden();
  expect(new Set(rig.wire.sent.map(({ baud }) => baud))).toEqual(new Set([4800]));
});

test("settings are kept, can be shared, and bad ones change nothing", async ({ app, rig }) => {
  await go(app, "settings");
  await enter(app, "Poll every (ms)", "soon");
  await expect(app.getByText("Enter a whole number")).toBeVisible();
  await enter(app, "Poll every (ms)", "2500");
  await app.reload();
  await expect(app.getByLabel("Poll every (ms)")).toHaveValue("2500");

  const { page } = rig;
  const take = (buffer) => page.getByLabel("Import settings").setInputFiles({ name: "a.json", mimeType: "", buffer });
  await go(page, "settings");
  await take(await download(app, "Export settings"));
  await expect(page.getByLabel("Poll every (ms)")).toHaveValue("2500");
  await take(Buffer.from("{ not json"));
  await expect(page.getByRole("alert")).toContainText("Nothing was imported");
  await expect(page.getByLabel("Poll every (ms)")).toHaveValue("2500");
});

test.describe("in a Chinese browser", () => {
  test.use({ locale: "zh-CN" });

  test("the page is Chinese, findings too, until it is switched", async ({ app }) => {
    await startDemo(app);
    await expect(app.locator("html")).toHaveAttribute("lang", "zh-CN");
    await expect(app.getByRole("region", { name: "诊断结果" })).toContainText(/电池组 \d：/);
    await press(app, "English");
    await expect(device(app, "pack:1")).toContainText("Pack 1");
    await app.reload();
    await expect(button(app, "Connect")).toBeVisible();
  });
});
