// How long the recording of a ten-hour test of 240 blocks takes from being chosen until its results show.
// `discharge.js RECORDING`, with the file that crates/app/examples/discharge.rs writes.
import { median, withRig } from "./support.js";

const TURNS = 3;
const LONGEST_WAIT_MS = 300_000;

/** @param {import("./support.js").Rig} rig */
async function open({ page }) {
  await page.getByRole("link", { name: "Decode" }).click();
  const start = performance.now();
  await page.getByLabel("Open file").setInputFiles(process.argv[2]);
  await page.getByRole("link", { name: "Discharge" }).click();
  await page.locator(".test-summary").waitFor({ timeout: LONGEST_WAIT_MS });
  await page
    .locator(".source", { hasText: /Analysing|Decoding/ })
    .waitFor({ state: "hidden", timeout: LONGEST_WAIT_MS });
  const ms = performance.now() - start;
  await page.getByLabel("Rated capacity").fill("200");
  await page.locator(".test-summary", { hasText: /Block 117 gave 7[45]\.\d %/ }).waitFor();
  return { ms, ratedMs: performance.now() - start - ms };
}

const turns = [];
for (let turn = 0; turn < TURNS; turn++) turns.push(await withRig({}, open));
const seconds = (/** @type {"ms" | "ratedMs"} */ key) => (median(turns.map((turn) => turn[key])) / 1000).toFixed(1);
console.log(`opens in ${seconds("ms")} s; a rated capacity typed afterwards shows in ${seconds("ratedMs")} s`);
