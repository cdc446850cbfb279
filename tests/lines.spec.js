// Other equipment is another line, and one visit is one site.
import { PaceBank } from "./devices/pace-bank.js";
import { PacePack } from "./devices/pace-pack.js";
import { Sensor, SensorString } from "./devices/sensor-string.js";
import { expect, test } from "./support/fixtures.js";
import { connect, device, devices, findings, go, morePolls, paste, press } from "./support/steps.js";

const FOUND_AGAIN = { timeout: 30_000 };
const onLine = (page, name, line) => page.locator(`[data-device='${name}'][data-line='${line}']`);
const bank = (name, count, fields) =>
  new PaceBank({
    link: "rs485",
    packs: Array.from(
      { length: count },
      (_, at) => new PacePack(at + 1, { bmsSerial: name + at, packSerial: name + at, ...fields }),
    ),
  });
const string = (firstId) =>
  new SensorString({ sensors: [1, 2, 3, 4].map((address) => new Sensor(address, { id: firstId + address })) });

test("another string after Disconnect does not show the first one's resistance", async ({ rig }) => {
  const { page, wire } = rig;
  const first = string(7000);
  first.sensor(4).resistanceUohm = 9000;
  await connect(rig, first, "sensor:4");
  await press(device(page, "sensor:4"), "Measure");
  await expect(device(page, "sensor:4")).toContainText("9.00");
  await press(page, "Disconnect");

  first.silent = true;
  wire.attach(string(8000));
  await press(page, "Connect");
  await expect(onLine(page, "sensor:4", 2)).toContainText(/\d V/, FOUND_AGAIN);
  await expect(onLine(page, "sensor:4", 2)).not.toContainText("9.00");
  await expect(onLine(page, "sensor:4", 1)).toContainText("9.00");
});

test("a cable moved to another bank makes a new line, which can be made a visit of its own", async ({ rig }) => {
  const { page, wire } = rig;
  const first = await connect(rig, bank("NORTH", 3, { cycles: 400 }), "pack:3");
  await press(page, "Unlock controls");
  first.silent = true;
  wire.attach(bank("SOUTH", 2, { cycles: 12, cellsMv: Array(16).fill(3250) }));
  await expect(onLine(page, "pack:2", 2)).toContainText("52.00 V", FOUND_AGAIN);
  await expect(onLine(page, "pack:2", 1)).not.toContainText("52.00 V");
  await expect(onLine(page, "pack:3", 2)).toHaveCount(0);
  await expect(page.getByText("Controls unlocked")).toBeHidden();

  await press(page, "Another site");
  await expect(devices(page, "pack:")).toHaveCount(2);
  await expect(onLine(page, "pack:2", 1)).toContainText("52.00 V");
  await press(page, "Open last visit");
  await expect(devices(page, "pack:")).toHaveCount(3);
});

test("a name, a label and a baseline stay with their site, and what is typed later is kept", async ({ rig }) => {
  const { page, wire } = rig;
  const siteName = page.getByLabel("Site", { exact: true });
  const first = await connect(rig, bank("NORTH", 1, { cycles: 400 }), "pack:1");
  await morePolls(first, 12);
  await page.getByLabel("Your label").fill("top shelf");
  await page.keyboard.press("Enter");
  await go(page, "report");
  await siteName.fill("Hilltop");
  await press(page, "End visit");

  first.silent = true;
  const second = wire.attach(bank("SOUTH", 1, { cycles: 12, fullAh: 50, designAh: 50, remainingAh: 30 }));
  await press(page, "Connect");
  await expect(device(page, "pack:1")).toContainText(/\d V/);
  await morePolls(second, 12);
  await expect(page.getByRole("main")).not.toContainText(/Hilltop|top shelf/);
  await expect(findings(page)).not.toContainText(/capacity (has )?(fell|fallen|lost)|lost/i);
  await press(page, "End visit");

  [first.silent, second.silent] = [false, true];
  await press(page, "Connect");
  await expect(device(page, "pack:1")).toContainText("top shelf");
  await expect(page.locator(".source")).toContainText("Hilltop");
  await press(page, "End visit");
  const { bytes } = wire.sent.findLast((sent) => sent.bytes.includes("014642"));
  await paste(page, `${bytes}${first.answer(first.parse(bytes))}`, 2);
  await go(page, "packs");
  await expect(device(page, "pack:1")).not.toContainText("top shelf");

  for (const isFirstTime of [true, false]) {
    await press(page, "Open last visit");
    await expect(page.getByText("Recording, not live")).toBeVisible();
    await go(page, "report");
    await expect(siteName).toHaveValue("Hilltop");
    if (isFirstTime) await page.getByLabel("Notes").fill("Door seal torn");
    await expect(page.locator(".sheet")).toContainText("Door seal torn");
    await go(page, "visits");
    await page.reload();
  }
});

test("Disconnect keeps its place during the search, and an adapter that is out is not live", async ({ rig }) => {
  const { page, wire } = rig;
  await page.getByRole("button", { name: "Connect", exact: true }).click();
  const [chip, places] = [page.locator(".chip"), new Set()];
  for (const text of ["Listening", "Trying", "No device found"]) {
    await expect(chip).toContainText(text);
    places.add(JSON.stringify(await chip.getByRole("button").boundingBox()));
  }
  expect(places.size).toBe(1);
  wire.unplug();
  await expect(page.locator(".source-name")).toHaveText("Unplugged: last values");
});
