// From asking for the file on disk until Connect is there, at full speed and with the page's thread slowed four times.
import { APP_URL } from "../tests/support/app.js";
import { STARTING_MS, median, requireAtMost, withRig } from "./support.js";

const TURNS = 5;
const SLOWEST_MS = 700;

/** In the page. */
function watchOpening() {
  globalThis.opening = new Promise((resolve) => {
    const look = () => document.querySelector("button.primary") && resolve(performance.now());
    new MutationObserver(look).observe(document, { subtree: true, childList: true });
  });
}

for (const rate of [1, 4]) {
  const turns = [];
  while (turns.length < TURNS) {
    const turn = await withRig({}, async ({ context }) => {
      const page = await context.newPage();
      await page.waitForTimeout(STARTING_MS);
      await page.addInitScript(watchOpening);
      await (await context.newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate });
      await page.goto(APP_URL);
      return page.evaluate(() => globalThis.opening);
    });
    turns.push(turn);
  }
  requireAtMost(`slowed ${rate} times, the ms until Connect is there`, Math.round(median(turns)), SLOWEST_MS);
}
