import { readFileSync } from "node:fs";
import { PaceBank } from "./devices/pace-bank.js";
import { expect, test } from "./support/fixtures.js";
import {
  button,
  connect,
  device,
  devices,
  download,
  findings,
  go,
  morePolls,
  openFile,
  openSites,
  press,
} from "./support/steps.js";

const VERSION_1 = new URL("../crates/capture/tests/recordings/version-1.cellwire", import.meta.url);

async function visit(rig) {
  const bank = await connect(rig, new PaceBank({ packs: 3 }), "pack:3");
  await morePolls(bank, 12);
  return bank;
}

test("after a reload in mid-visit, Open last visit brings it back", async ({ rig }) => {
  const { page } = rig;
  const bank = await visit(rig);
  bank.pack(2).cellsMv.fill(3250);
  await expect(device(page, "pack:2")).toContainText("52.00 V");
  await morePolls(bank);
  await page.reload();
  await expect(devices(page, "pack:")).toHaveCount(0);
  await press(page, "Open last visit");
  await expect(device(page, "pack:2")).toContainText("52.00 V");
  await expect(page.getByText("Recording, not live")).toBeVisible();
  await go(page, "trends");
  await expect(page.locator(".plot svg").first()).toBeVisible();
});

test("an exported visit has equal values in a new profile, and a cut one says what is missing", async ({
  rig,
  app,
}) => {
  await visit(rig);
  await press(rig.page, "Disconnect");
  await go(rig.page, "traffic");
  const readings = async (page) => JSON.parse(await download(page, "Export JSON")).frames;
  const live = await readings(rig.page);
  await go(rig.page, "visits");
  const file = await download(rig.page, "Export this visit");

  await openFile(app, "visit.cellwire", file);
  await expect(app.locator("#decode-summary")).toHaveAttribute("data-frames", String(live.length));
  expect(await readings(app)).toEqual(live);

  await openFile(app, "cut.cellwire", file.subarray(0, -25));
  await expect(app.locator("#decode-summary")).toContainText(/cut|missing/i);
  const kept = await readings(app);
  expect(kept.length).toBeGreaterThan(0);
  expect(kept.slice(0, -1)).toEqual(live.slice(0, kept.length - 1));
});

test("a recording of format version 1 opens", async ({ app }) => {
  await openFile(app, "old.cellwire", readFileSync(VERSION_1));
  await expect(app.locator("#decode-summary")).toHaveAttribute("data-frames", /^[1-9]/);
  await expect(findings(app)).toBeVisible();
});

const FAULTS = {
  full: () => {
    IDBObjectStore.prototype.put = IDBObjectStore.prototype.add = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  blocks: () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("", "SecurityError");
    };
  },
};
for (const [word, fault] of Object.entries(FAULTS)) {
  test(`storage that fails ("${word}") is said, the view goes on, and export works`, async ({ startRig, app }) => {
    const rig = await startRig({ prepare: (context) => context.addInitScript(fault) });
    const bank = await connect(rig, new PaceBank(), "pack:1");
    await expect(rig.page.getByRole("alert")).toContainText(word);
    bank.pack(1).cellsMv.fill(3250);
    await expect(device(rig.page, "pack:1")).toContainText("52.00 V");
    await go(rig.page, "visits");
    await openFile(app, "visit.cellwire", await download(rig.page, "Export this visit"));
    await go(app, "packs");
    await expect(device(app, "pack:1")).toContainText("52.00 V");
  });
}

test("a second tab cannot delete a visit under way; once ended it can be named and deleted", async ({ rig }) => {
  await visit(rig);
  const other = await rig.context.newPage();
  await other.goto(rig.page.url());
  await openSites(other);
  await expect(button(other, "Delete")).toBeDisabled();

  await press(rig.page, "End visit");
  await other.getByLabel("Name of the visit").fill("Cabinet 7");
  await other.keyboard.press("Enter");
  await expect(button(other, "Delete")).toBeEnabled();
  await openSites(rig.page);
  await expect(rig.page.getByLabel("Name of the visit")).toHaveValue("Cabinet 7");
  await press(rig.page, "Delete");
  await press(rig.page, "Yes, delete");
  await expect(rig.page.getByText("None yet.")).toBeVisible();
});

test("an earlier visit as the baseline shows lost capacity", async ({ rig }) => {
  const { page } = rig;
  const bank = await visit(rig);
  await press(page, "End visit");
  await openSites(page);
  await press(page, "Use as baseline");
  bank.pack(2).fullAh = 85;
  await press(page, "Connect");
  await expect(device(page, "pack:2")).toBeVisible();
  await go(page, "visits");
  await expect(page.getByRole("row", { name: /^Pack 2/ })).toContainText(/100\.00 Ah\s+85\.00 Ah\s+-15\.0 %/);
});

test("after a panic the recording is whole", async ({ rig }) => {
  const bank = await visit(rig);
  await rig.page.evaluate(() => globalThis.cellwire.reportPanic("panicked"));
  await expect(rig.page.getByRole("alertdialog")).toContainText("Open last visit");
  await rig.page.reload();
  await press(rig.page, "Open last visit");
  await expect(device(rig.page, "pack:3")).toContainText(bank.pack(3).voltageV.toFixed(2));
});
