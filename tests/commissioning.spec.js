import AxeBuilder from "@axe-core/playwright";
import { Sensor, SensorString } from "./devices/sensor-string.js";
import { expect, test } from "./support/fixtures.js";
import { button, connect, device, go, morePolls, press, write, writeLog } from "./support/steps.js";

/** Keeps the pitch of each beep in `window.pitches`. */
function noteBeeps() {
  window.pitches = [];
  const { start } = OscillatorNode.prototype;
  OscillatorNode.prototype.start = function (...times) {
    window.pitches.push(this.frequency.value);
    start.apply(this, times);
  };
}

test("one confirmation commissions an empty bus, and a sensor that fails sounds different", async ({ startRig }) => {
  const { page, wire } = await startRig({ prepare: (context) => context.addInitScript(noteBeeps) });
  const string = wire.attach(new SensorString({ sensors: 0, monitor: false }));
  const [panel, number] = [page.locator(".commissioning"), page.locator(".next-address")];
  const takeBeeps = () => page.evaluate(() => window.pitches.splice(0));
  await press(page, "Connect");
  await press(page, "Commission new sensors");
  await press(page, "Unlock controls");
  await page.getByLabel("Last address").fill("3");
  await write(page, "Start commissioning");
  await expect(number).toHaveText("1");
  await expect(number).toBeInViewport();
  expect(string.writes).toEqual([]);

  string.powerOn(new Sensor(0, { id: 7001 }));
  await expect(number).toHaveText("2");
  const [high, ...more] = await takeBeeps();
  expect(more).toEqual([]);

  string.powerOn(new Sensor(0, { silent: true }));
  await expect(panel).toContainText("Address 2 was not set");
  await expect(number).toHaveText("2");
  expect((await takeBeeps()).map((pitch) => pitch < high)).toEqual([true, true, true, true]);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);

  string.powerOn(new Sensor(0, { id: 7002 }));
  await expect(number).toHaveText("3");
  string.powerOn(new Sensor(0, { id: 7003 }));
  await expect(panel).toContainText("Finished");
  await expect(panel.locator("tbody tr")).toHaveText([/1\s*7001/, /2\s*7002/, /3\s*7003/]);

  string.powerOn(new Sensor(0, { id: 7004 }));
  await morePolls(string);
  expect(string.writes.map(({ code, data }) => [code, data[0]])).toEqual([1, 2, 2, 3].map((to) => [0xa1, to]));
  await go(page, "report");
  await expect(page.locator(".sheet")).toContainText(/Sensors commissioned in this visit.*Block 3\s*3\s*7003/s);
});

test("Set ID is offered for a doubled ID only, says that it is inferred, and is read back", async ({ rig }) => {
  const { page } = rig;
  const sensors = [new Sensor(1), new Sensor(2, { id: 9 }), new Sensor(3, { id: 9 })];
  const string = await connect(rig, new SensorString({ sensors }), "sensor:3");
  const which = page.getByLabel("Sensor", { exact: true });
  await expect(which.locator("option")).toHaveText(["Block 2", "Block 3"]);
  await press(page, "Unlock controls");
  await which.selectOption("Block 3");
  await page.getByLabel("New ID").fill("666");
  await press(page, "Set ID");
  await expect(page.getByRole("dialog")).toContainText(/Block 3: set the ID to 666.*inferred/s);
  await press(page, "Confirm and send");
  await expect(writeLog(page)).toContainText("confirmed by reading back");
  await expect(device(page, "sensor:3")).toContainText("666");
  await expect(button(page, "Set ID")).toBeHidden();
  expect(string.writes.map(({ hex }) => hex)).toEqual(["EB9003309A020000CF16"]);
});
