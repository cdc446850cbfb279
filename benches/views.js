// 16 packs and 240 sensors, live, with the CPU slowed four times: each view's longest task, and the time from a click
// until its result has been drawn, in a few new browsers.   node benches/views.js [packs] [sensors] [slowdown]
import { setTimeout as sleep } from "node:timers/promises";
import { bankOf, stringOf } from "../tests/support/logs.js";
import { slowed } from "./slowing.js";
import { median, ratio, requireAtMost, withRig } from "./support.js";

const [PACKS = 16, SENSORS = 240, SLOWDOWN = 4] = process.argv.slice(2).map(Number);
const TURNS = Number(process.env.VIEWS_TURNS ?? 5);
const WATCHED_MS = 12_000;
const SLOWEST_CLICK_MS = 400;
/** A browser counts only if it was slowed as asked: the host took little more away, and the slowing took hold. */
const MOST_STOLEN = 0.05;
const LEAST_SLOWDOWN = 0.85 * SLOWDOWN;
const MOST_BROWSERS = 3 * TURNS;

const tab = (/** @type {string} */ route) => `nav a[href='#/${route}']`;
const head = (/** @type {number} */ column) => `.blocks thead th:nth-child(${column}) button`;

/** What is clicked, and what then exists. Each view is watched after its last click. */
const VIEWS = {
  sensors: [
    [tab("sensors"), ".string .bars"],
    [head(5), "th:nth-child(5)[aria-sort]"],
    [head(2), "th:nth-child(2)[aria-sort]"],
    [head(2), "[aria-sort=descending]"],
  ],
  packs: [
    [tab("packs"), "[data-cell]"],
    ["[data-cell='2/5']", "[data-cell='2/5'][aria-current]"],
    ["[data-cell='9/1']", "[data-cell='9/1'][aria-current]"],
    [".verdict button.end", ".finding"],
  ],
  trends: [
    [".finding a[href='#/trends']", ".plot svg"],
    ["#chart-search", ".offers [role=option]"],
  ],
  traffic: [[".verdict a[href='#/traffic']", ".byte-pane .lit"]],
  report: [[tab("report"), ".sheet .outcome"]],
  discharge: [[tab("discharge"), ".discharge"]],
  "traffic, by its tab": [[tab("traffic"), ".frame[role=option]"]],
};

/** In the page: from the next click until the end of the first frame that has `result` in it. @param {string} result */
function timeNextClick(result) {
  Object.assign(window, {
    clickMs: new Promise((resolve) => {
      const wait = (/** @type {number} */ start) =>
        requestAnimationFrame(() => {
          if (!document.querySelector(result)) return wait(start);
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = () => resolve(performance.now() - start);
          port2.postMessage(null);
        });
      addEventListener("click", (event) => wait(event.timeStamp), { once: true, capture: true });
    }),
  });
}

/**
 * For each view, its longest task and then the time of each click.
 * @param {import("./support.js").Page} page
 * @returns {Promise<number[][]>}
 */
async function tour(page) {
  await page.evaluate(`window.tasks = [];
    new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)))
      .observe({ type: "longtask" })`);
  const figures = [];
  for (const clicks of Object.values(VIEWS)) {
    const times = [];
    for (const [target, result] of clicks) {
      // Playwright's own clicks run scripts in the page, which would count as its tasks.
      const point = await page.evaluate((target) => {
        const element = document.querySelector(target);
        element.scrollIntoView({ block: "center" });
        const { x, y, width, height } = element.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
      }, target);
      await sleep(200);
      await page.evaluate(timeNextClick, result);
      await page.mouse.click(point[0], point[1]);
      times.push(Math.round(await page.evaluate("clickMs")));
      await sleep(2000);
    }
    await sleep(WATCHED_MS);
    /** @type {number[]} */
    const tasks = await page.evaluate("tasks.splice(0)");
    figures.push([Math.max(0, ...tasks), ...times]);
  }
  return figures;
}

/** @param {import("./support.js").Rig} rig */
async function visit(rig) {
  const { page, wires, choose } = rig;
  page.setDefaultTimeout(300_000);
  const [bank, string] = [bankOf(PACKS, [2, 11, 400]), stringOf(SENSORS, { 3: { resistanceUohm: 900 } })];
  // Every value flutters, so that every poll has something new to draw.
  let beat = 0;
  const flutter = setInterval(() => {
    const step = (/** @type {number} */ place) => ((beat + place) % 7) - 3;
    for (const pack of bank.packs) pack.cellsMv = pack.cellsMv.map((mv, cell) => mv + step(cell));
    for (const sensor of string.sensors) sensor.voltageV += step(sensor.address) / 1000;
    beat++;
  }, 700);
  for (const [index, mock] of [bank, string].entries()) {
    wires[index].attach(mock);
    choose(index);
    await page.getByRole("button", { name: "Connect", exact: true }).click();
    await page.locator(`[data-device='${index ? `sensor:${SENSORS}` : `pack:${PACKS}`}']`).waitFor();
  }
  await page.getByRole("button", { name: "Survey all resistances" }).click();
  await page.locator(`[data-device='sensor:${SENSORS}']`).getByText("mΩ").first().waitFor();
  await page.locator(tab("settings")).click();

  return slowed(rig, SLOWDOWN, () => tour(page)).finally(() => clearInterval(flutter));
}

/** @type {number[][][]} */
const tours = [];
for (let browser = 1; tours.length < TURNS; browser++) {
  if (browser > MOST_BROWSERS)
    throw new Error(`only ${tours.length} of ${MOST_BROWSERS} browsers were slowed as asked`);
  const { result, stolen, slowdown } = await withRig({ adapters: 2 }, visit);
  const counts = stolen <= MOST_STOLEN && slowdown >= LEAST_SLOWDOWN;
  if (counts) tours.push(result);
  const [task, click] = [result.map(([task]) => task), result.flatMap(([, ...clicks]) => clicks)];
  console.log(
    `browser ${browser}: slowed ${ratio(slowdown, 1)}, and the host took ${(100 * stolen).toFixed(1)} % of the time;`,
    `longest task ${Math.max(...task)}, slowest click ${Math.max(...click)}${counts ? "" : "; does not count"}`,
  );
}

for (const [place, view] of Object.keys(VIEWS).entries()) {
  const columns = tours[0][place].map((_, column) => tours.map((figures) => figures[place][column]));
  const [longest, ...clicks] = columns.map((all) => `${median(all)} (${Math.max(...all)})`);
  console.log(`${view}: longest task ${longest}; clicks ${clicks.join(", ")}`);
}
console.log("In ms: the median, and in brackets the worst. A task under 50 ms counts as 0.");
const slowestClicks = tours.map((figures) => Math.max(...figures.flatMap(([, ...clicks]) => clicks)));
requireAtMost("the median browser's slowest click, in ms", median(slowestClicks), SLOWEST_CLICK_MS);
