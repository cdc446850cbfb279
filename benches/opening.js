// From asking for the file on disk until Connect is there, at full speed and with the page's thread slowed four times.
// The slowing does not reach the worker that unpacks the wasm, so its share is also given, to be scaled by hand.
import { APP_URL } from "../tests/support/app.js";
import { STARTING_MS, median, withRig } from "./support.js";

const TURNS = 5;

/** In the page. */
function watchOpening() {
  let [since, unpackingMs] = [0, 0];
  globalThis.Worker = class extends Worker {
    constructor(/** @type {string} */ url) {
      super(url);
      this.addEventListener("message", () => (unpackingMs = performance.now() - since));
    }

    postMessage(/** @type {unknown} */ message) {
      since = performance.now();
      super.postMessage(message);
    }
  };
  globalThis.opening = new Promise((resolve) => {
    const look = () => document.querySelector("button.primary") && resolve({ ms: performance.now(), unpackingMs });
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
  const [ms, unpackingMs] = ["ms", "unpackingMs"].map((figure) => Math.round(median(turns.map((it) => it[figure]))));
  console.log(`slowed ${rate} times: Connect is there at ${ms} ms, of which ${unpackingMs} ms are unpacking`);
}
