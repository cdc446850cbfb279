import { Sensor, SensorString } from "./devices/sensor-string.js";
import { expect, test } from "./support/fixtures.js";
import { button, connect, device, devices, go, morePolls, press, write, writeLog } from "./support/steps.js";

const sent = (string) => string.writes.map((request) => request.hex);

test("24 sensors with a gap, behind an adapter that echoes", async ({ rig }) => {
  const { page, wire } = rig;
  wire.echo = true;
  const string = new SensorString({ sensors: 27, gaps: [9, 10, 11] });
  string.sensor(5).hasFineVoltage = false;
  await connect(rig, string, "sensor:27");
  for (const { address, voltageV } of string.sensors) {
    await expect(device(page, `sensor:${address}`)).toContainText(voltageV.toFixed(address === 5 ? 3 : 4));
  }
  await expect(devices(page, "sensor:")).toHaveCount(24);
  await expect(device(page, "monitor")).toContainText(`${string.voltageV.toFixed(2)} V`);
  await expect(device(page, "sensor:27")).toContainText(/25\.0 °C.*not measured.*5027.*1\.1\.1\.10/s);
  await go(page, "board");
  await expect(page.getByRole("main").getByRole("link", { name: "Sensors: 24" })).toBeVisible();
  expect(string.writes).toEqual([]);
  expect(string.requests.filter(({ code }) => code === 0x62)).toEqual([]);
});

test("no answer, a real zero, a cached and an over-range resistance are four things", async ({ rig }) => {
  const { page } = rig;
  const sensors = [{}, { resistanceUohm: 0 }, { resistanceTestedAt: Date.now() }, { overRange: true }];
  const string = new SensorString({ sensors: sensors.map((fields, index) => new Sensor(index + 1, fields)) });
  await connect(rig, string, "sensor:4");
  string.sensor(1).silent = true;
  await press(page, "Survey all resistances");
  await expect(device(page, "sensor:2")).toContainText(/0\.000 mΩ.*again in/s);
  await expect(device(page, "sensor:3")).toContainText(/4\.003 mΩ\s+cached/);
  await expect(device(page, "sensor:4")).toContainText("over range");
  await expect(device(page, "sensor:1")).toContainText(/Stale.*the test got no reply/s);
});

test("F1, FF and a taken address are refused", async ({ rig }) => {
  const { page } = rig;
  const string = await connect(rig, new SensorString({ sensors: 3 }), "sensor:3");
  await press(page, "Unlock controls");
  for (const address of ["0xF1", "255", "2"]) {
    for (const field of ["First address", "Last address"]) await page.getByLabel(field).fill(address);
    await press(page, "Start commissioning");
    await expect(page.getByRole("alert")).toContainText(/address/i);
    await expect(page.getByRole("dialog")).toBeHidden();
    await press(page, "Dismiss");
  }
  expect(sent(string)).toEqual([]);
});

test("change of address, balancing and the reset, byte for byte", async ({ rig }) => {
  const { page } = rig;
  const sensors = [1, 2, 4].map((address) => new Sensor(address, { voltageV: 2.21 }));
  const string = await connect(rig, new SensorString({ sensors }), "sensor:4");
  await press(page, "Unlock controls");

  await page.getByLabel("Present address").fill("4");
  await page.getByLabel("New address").fill("3");
  await write(page, "Change address");
  await expect(device(page, "sensor:3")).toBeVisible();
  await expect(device(page, "sensor:4")).toBeHidden();
  await expect(page.locator(".write-outcome")).toContainText("change the address to 3. Done");
  await expect(page.locator(".write-outcome")).toBeInViewport();

  await page.getByLabel("Target in mV").fill("2200");
  await write(page, "Start balancing");
  await go(page, "settings");
  await expect(page.getByText(/balancing to 2\.200 V/)).toBeInViewport();
  await go(page, "sensors");
  await press(page, "Stop balancing");
  await expect(page.getByText("for up to 10 minutes").first()).toBeVisible();

  expect((await write(page, "Reset all addresses")).typedWord).toBeDefined();
  await expect(writeLog(page).locator("tbody tr")).toHaveCount(3);
  await expect
    .poll(() => sent(string))
    .toEqual(["EB9004A003000000A716", "EB90FFC0980800005F16", "EB90FFA0000000009F16"]);
});

test("a lost port ends the balancing", async ({ rig }) => {
  const { page, wire } = rig;
  const string = await connect(rig, new SensorString(), "sensor:4");
  await press(page, "Unlock controls");
  await page.getByLabel("Target in mV").fill("13.6");
  await write(page, "Start balancing");
  await expect.poll(() => string.balancingMv).toBe(13_600);
  wire.unplug();
  await expect(button(page, "Stop balancing")).toBeHidden();
  wire.plug();
  await morePolls(string);
  await expect(button(page, "Stop balancing")).toBeHidden();
  expect(sent(string)).toHaveLength(1);
});

test("two sensors at one address are suspected", async ({ rig }) => {
  const sensors = [new Sensor(1), new Sensor(2), new Sensor(2, { voltageV: 12.9 }), new Sensor(3)];
  await connect(rig, new SensorString({ sensors }), "sensor:3");
  await expect(rig.page.getByRole("main")).toContainText(/two sensors/i);
});

test("the balancing target is the median of the whole string, and a double click starts a survey", async ({ rig }) => {
  const { page } = rig;
  const sensors = Array.from({ length: 12 }, (_, index) => new Sensor(index + 1, { voltageV: index ? 13.6 : 12.4 }));
  await connect(rig, new SensorString({ sensors }), "sensor:12");
  await expect(page.getByLabel("Target in mV")).toHaveValue("13600");
  await button(page, "Survey all resistances").dblclick({ delay: 100 });
  await expect(device(page, "sensor:12")).toContainText("mΩ", { timeout: 60_000 });
});
