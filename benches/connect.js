// From pressing Connect until every device is on the page, through Chromium's serial stack: at a new site, and again
// after a reload.
import { PaceBank } from "../tests/devices/pace-bank.js";
import { PacePack } from "../tests/devices/pace-pack.js";
import { PowerBoard } from "../tests/devices/power-board.js";
import { SensorString } from "../tests/devices/sensor-string.js";
import { median, withRig } from "./support.js";

const SITES = [
  { name: "7 packs, RS232", count: 7, make: () => new PaceBank({ packs: 7 }) },
  { name: "7 packs, RS485", count: 7, make: () => new PaceBank({ packs: 7, link: "rs485" }) },
  {
    name: "24 sensors with a gap and the monitor, echoing adapter",
    count: 25,
    echo: true,
    make: () => new SensorString({ sensors: 27, gaps: [9, 10, 11] }),
  },
  {
    name: "packs 7 and 15, RS485",
    count: 2,
    make: () => new PaceBank({ packs: [new PacePack(7), new PacePack(15)], link: "rs485" }),
  },
  { name: "the board, reporting", count: 1, make: () => new PowerBoard() },
  { name: "the board, not reporting", count: 1, make: () => new PowerBoard({ reports: "none" }) },
];

/** In the page: the time since the click, once all show a voltage. @param {number} count */
const msUntilVoltages = (count) =>
  [...document.querySelectorAll("[data-device]")].filter((card) => /\d V/.test(card.textContent)).length === count &&
  performance.now() - globalThis.clickedAt;

/** Until the scan is over, and the addresses are remembered. */
const SCAN_MS = 16_000;

/** @param {import("@playwright/test").Page} page @param {number} count */
async function secondsToShow(page, count) {
  // By the page's clock, as Playwright takes a while to click and to answer.
  await page.evaluate(`addEventListener("click", (event) => (window.clickedAt = event.timeStamp), true)`);
  await page.getByRole("button", { name: "Connect", exact: true }).click();
  const ms = await page.waitForFunction(msUntilVoltages, count, { polling: 20, timeout: 60_000 });
  return Number(await ms.jsonValue()) / 1000;
}

for (const { name, count, echo = false, make } of SITES) {
  const [unseen, seen] = [[], []];
  while (unseen.length < 3) {
    await withRig({}, async ({ page, wire }) => {
      wire.echo = echo;
      wire.attach(make());
      unseen.push(await secondsToShow(page, count));
      await page.waitForTimeout(SCAN_MS);
      await page.getByRole("button", { name: "Disconnect" }).click();
      await page.reload();
      seen.push(await secondsToShow(page, count));
    });
  }
  console.log(`${name}: ${median(unseen).toFixed(1)} s; seen before ${median(seen).toFixed(1)} s`);
}
