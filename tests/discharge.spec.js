import { Sensor, SensorString, sensorFrame } from "./devices/sensor-string.js";
import { DIST, serveFolder } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";
import { button, connect, device, download, findings, go, morePolls, openFile, paste, press } from "./support/steps.js";

const rated = (page) => page.getByLabel("Rated capacity");
const summary = (page) => page.locator(".test-summary");
const warning = (page) => page.locator(".discharge-warning");

async function exported(page) {
  await go(page, "report");
  return JSON.parse(await download(page, "Export findings"));
}

/** A 200 Ah string at 20 A for 8.2 hours, polled every 2 minutes. Block 2 reaches 1.80 V after 144 Ah. */
function loggedTest() {
  const lines = [];
  for (let minute = -10; minute <= 502; minute += 2) {
    const isOnLoad = minute >= 0 && minute <= 492;
    const cell = (ah) => (isOnLoad ? 1.8 + 0.26 * Math.cbrt(1 - minute / 3 / ah) : minute < 0 ? 2.25 : 1.98);
    const blocks = [206, 144, 210].flatMap((ah, index) => [
      [index + 1, 0x60, Math.round(cell(ah) * 1000)],
      [index + 1, 0x61, 250],
    ]);
    const time = new Date(Date.UTC(2026, 2, 1, 8, minute)).toISOString().slice(0, 19).replace("T", " ");
    for (const [address, code, value] of [[0xf1, 0x02, isOnLoad ? 2000 : 0], ...blocks]) {
      lines.push(`${time} TX ${sensorFrame(address, code).toString("hex")}`);
      lines.push(`${time} RX ${sensorFrame(address, code, value).toString("hex")}`);
    }
  }
  return lines;
}

async function stringOnLoad(rig, blocks = 3) {
  const sensors = Array.from({ length: blocks }, (_, index) => new Sensor(index + 1, { voltageV: 2.25 }));
  const string = await connect(rig, new SensorString({ sensors }), `sensor:${blocks}`);
  await go(rig.page, "discharge");
  await rated(rig.page).fill("200");
  await expect(rig.page.getByRole("main")).toContainText(
    new RegExp(`On charge at 2\\.250 V.*Every device answers \\(${blocks + 1}\\)`, "s"),
  );
  string.monitor.currentA = -20;
  for (const sensor of sensors) sensor.voltageV = 2.05;
  await expect(summary(rig.page)).toContainText("None has reached the end voltage");
  return string;
}

test("a log's discharge is judged by a capacity typed afterwards, and reaches verdict and exports", async ({ app }) => {
  const lines = loggedTest();
  await openFile(app, "test.log", Buffer.from(lines.join("\n")));
  await expect(app.locator("#decode-summary")).toHaveAttribute("data-frames", String(lines.length));
  await go(app, "discharge");
  await expect(summary(app)).toContainText("Block 2 reached the end voltage first, after 144.0 Ah");
  for (const text of ["0", "-5", "many", ""]) {
    await rated(app).fill(text);
    await expect(rated(app)).toHaveAccessibleDescription(/Enter /);
    await expect(summary(app)).not.toContainText("gave");
  }
  await rated(app).fill("200,0 Ah");
  await expect(summary(app)).toContainText("Block 2 gave 72.0 %");
  await expect(app.locator("[data-verdict]")).toHaveAttribute("data-verdict", "act");
  await expect(findings(app)).toContainText("Block 2: gave 72.0 %");
  expect(String(await download(app, "Export the table"))).toMatch(/^1,sensor:2,,Block 2,V,2\.250,.*,72\.0,false/m);
  const { discharges } = await exported(app);
  expect(discharges).toMatchObject([{ line: 1, device: "monitor", ah: 164 }]);
  expect(discharges[0].results).toMatchObject([
    { device: "sensor:2", capacity_pct: 72, at_least: false },
    { capacity_pct: 82, at_least: true },
    { capacity_pct: 82, at_least: true },
  ]);
  await expect(app.locator(".report")).toContainText(/Discharge test: String.*Reason for stopping.*Voltage in V/s);
});

test("a log with no times says so", async ({ app }) => {
  const lines = loggedTest().slice(0, 140);
  await paste(app, lines.map((line) => line.slice(20)).join("\n"), lines.length);
  await go(app, "discharge");
  await expect(app.getByRole("heading", { name: "This log has no times" })).toBeVisible();
});

test("a hidden tab warns by title and sound, on any route, and writes nothing", async ({ startRig }) => {
  const countTones = () => {
    const { start } = OscillatorNode.prototype;
    globalThis.tones = 0;
    OscillatorNode.prototype.start = function (at) {
      globalThis.tones += Number(this.context.state === "running");
      start.call(this, at);
    };
  };
  const rig = await startRig({ throttling: true, prepare: (context) => context.addInitScript(countTones) });
  const { page } = rig;
  const tones = () => page.evaluate(() => globalThis.tones);
  const string = await stringOnLoad(rig);
  await press(page, "Try the sound");
  await go(page, "sensors");
  const other = await rig.context.newPage();
  await expect.poll(() => page.evaluate(() => document.hidden)).toBe(true);
  const tried = await tones();

  await expect(page).toHaveTitle(/On load for/);
  string.sensor(2).voltageV = 1.84;
  await expect(page).toHaveTitle(/Near the end: Block 2/);
  await expect.poll(tones).toBeGreaterThan(tried);
  // In the first five minutes only a collapse counts.
  string.sensor(2).voltageV = 0.9;
  await expect(page).toHaveTitle(/END VOLTAGE: Block 2/);
  string.sensor(3).silent = true;
  await other.close();
  await expect(warning(page)).toContainText(/Block 2 has reached the end voltage.*Block 3 does not answer/s);
  await press(page, "Silence");
  await expect(button(page, "Silence")).toBeDisabled();
  expect(string.writes).toEqual([]);
});

test("the blocks' table keeps its heads below the warning, however tall that is", async ({ rig }) => {
  const { page } = rig;
  const string = await stringOnLoad(rig, 36);
  await go(page, "sensors");
  const headsBelowWarning = async () => {
    await device(page, "sensor:36").evaluate((row) => row.scrollIntoView());
    const [banner, heads] = [await warning(page).boundingBox(), await page.locator("thead").boundingBox()];
    return Math.abs(Math.round(heads.y - banner.y - banner.height));
  };
  string.sensor(2).voltageV = 0.9;
  await expect(warning(page)).toContainText("Block 2 has reached");
  await expect.poll(headsBelowWarning).toBe(0);
  string.sensor(3).silent = true;
  await expect(warning(page)).toContainText("Block 3 does not answer");
  await press(page, "中文");
  await expect.poll(headsBelowWarning).toBe(0);

  await page.getByRole("button", { name: "断开" }).click();
  await expect(warning(page)).toBeHidden();
  await device(page, "sensor:36").evaluate((row) => row.scrollIntoView());
  await expect.poll(async () => (await page.locator("thead").boundingBox()).y).toBe(0);
});

test("a reload goes on with the same test, and its recording gives the same result", async ({ rig }) => {
  const { page } = rig;
  const string = await stringOnLoad(rig);
  await expect.poll(async () => (await exported(page)).discharges[0].duration_s).toBeGreaterThan(7);
  const [before] = (await exported(page)).discharges;
  await page.reload();
  await press(page, "Connect");
  await go(page, "sensors");
  await expect(device(page, "sensor:3")).toContainText("2.05");
  await morePolls(string, 30);
  await go(page, "discharge");
  await expect(rated(page)).toHaveValue("200");
  string.sensor(2).voltageV = 0.9;
  await expect(warning(page)).toContainText("Block 2 has reached");
  await press(page, "Disconnect");
  await expect(page).toHaveTitle("Cellwire");
  const live = (await exported(page)).discharges;
  expect(live).toMatchObject([{ line: 1, start: before.start }]);
  expect(live[0].ah).toBeGreaterThan(before.ah);

  await go(page, "visits");
  await openFile(page, "test.cellwire", await download(page, "Export this visit"));
  await go(page, "sensors");
  await expect(page.locator(".source")).toContainText("test.cellwire");
  await expect(device(page, "sensor:2")).toContainText("0.9");
  expect((await exported(page)).discharges).toEqual(live);
});

test("after a reload the banner asks for the click that the sound needs", async ({ startRig }) => {
  // A driver's own calls count as clicks, so the browser's rule is put back here.
  const needsAClick = () => {
    const { AudioContext } = globalThis;
    let wasClicked = false;
    addEventListener("click", () => (wasClicked = true), true);
    globalThis.AudioContext = class extends AudioContext {
      constructor() {
        super();
        if (!wasClicked) this.suspend();
      }
      resume() {
        return wasClicked ? super.resume() : new Promise(() => {});
      }
    };
  };
  const rig = await startRig({ prepare: (context) => context.addInitScript(needsAClick) });
  const { page } = rig;
  const string = await stringOnLoad(rig);
  await morePolls(string, 30);
  await page.reload();
  await expect(warning(page)).toHaveAttribute("data-sound", "blocked");
  await expect(warning(page)).toContainText("Click anywhere");
  string.sensor(2).voltageV = 0.9;
  await expect(warning(page)).toContainText("Block 2 has reached");
  await press(page, "Turn the sound on");
  await expect(warning(page)).toHaveAttribute("data-sound", "on");
  await warning(page).getByLabel("Mute").check();
  await expect(warning(page)).toHaveAttribute("data-sound", "muted");
});

test("a hosted page says before the test that a hidden tab may be discarded", async ({ app }) => {
  await go(app, "discharge");
  await expect(app.getByRole("main")).not.toContainText("Keep this tab in front");
  const host = await serveFolder(DIST);
  await app.goto(`${host.url}#/discharge`);
  await expect(app.getByRole("main")).toContainText("Keep this tab in front");
  host.stop();
});

test("End visit asks before it ends a running test", async ({ rig }) => {
  const { page } = rig;
  const string = await stringOnLoad(rig);
  await press(page, "End visit");
  await press(page.getByRole("dialog"), "Cancel");
  await morePolls(string);
  await press(page, "End visit");
  await press(page.getByRole("dialog"), "End the test");
  await expect(button(page, "End visit")).toBeHidden();
});
