// From pressing Connect until every device is on the page, through Chromium's serial stack.
import { PaceBank } from "../tests/devices/pace-bank.js";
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
  { name: "the board, reporting", count: 1, make: () => new PowerBoard() },
  { name: "the board, not reporting", count: 1, make: () => new PowerBoard({ reports: "none" }) },
];

/** @param {number} count */
const haveVoltages = (count) =>
  [...document.querySelectorAll("[data-device]")].filter((card) => /\d V/.test(card.textContent)).length === count;

for (const { name, count, echo = false, make } of SITES) {
  const seconds = [];
  while (seconds.length < 3) {
    await withRig({}, async ({ page, wire }) => {
      wire.echo = echo;
      wire.attach(make());
      const start = performance.now();
      await page.getByRole("button", { name: "Connect" }).click();
      await page.waitForFunction(haveVoltages, count, { polling: 50 });
      seconds.push((performance.now() - start) / 1000);
    });
  }
  console.log(`${name}: ${median(seconds).toFixed(1)} s`);
}
