// A large capture, beside a plain JavaScript loop that only turns the same file's hex into bytes. With the argument
// `notations` it compares the ways of writing a capture, and otherwise sizes of spaced hex.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PacePack } from "../tests/devices/pace-pack.js";
import { sensorFrame } from "../tests/devices/sensor-string.js";
import { packFrame } from "../tests/devices/ydt1363.js";
import { NOTATIONS } from "./notations.js";
import { inTemporaryFolder, median, memoryOf, ratio, withRig } from "./support.js";

const TURNS = 5;
/** A new browser is busy with itself for about so long. */
const STARTING_MS = 2000;

/** The frames of one exchange or two, by their place in the file. @type {Record<string, (turn: number) => Buffer[]>} */
const TRAFFIC = {
  packs(turn) {
    const address = (turn % 7) + 1;
    const pack = new PacePack(address, { currentA: -10 - (turn % 97) / 100 });
    pack.cellsMv[turn % 16] += turn % 5;
    return [0x42, 0x44].flatMap((code) => [
      packFrame({ address, code, info: [address] }),
      packFrame({
        address,
        code: 0,
        info: [0, address, ...(code === 0x42 ? pack.analogRecord() : pack.statusRecord())],
      }),
    ]);
  },
  sensors: (turn) => [sensorFrame((turn % 24) + 1, 0x60), sensorFrame((turn % 24) + 1, 0x60, 13_600 + (turn % 31))],
};

/** @param {string} path @param {string} traffic @param {number} megabytes */
function writeCapture(path, traffic, megabytes, notation = "spaced hex") {
  const frames = Array.from({ length: 1680 }, (_, turn) => TRAFFIC[traffic](turn)).flat();
  const block = NOTATIONS[notation](frames);
  const repeats = Math.round((megabytes * 1e6) / block.length);
  writeFileSync(path, Buffer.concat(Array(repeats).fill(block)));
  return { frames: frames.length * repeats, megabytes: (block.length * repeats) / 1e6 };
}

/** In the page. Reports from the choice of a file until its frames are counted, and until they are analysed. */
function watchDecoding() {
  globalThis.decoding = new Promise((resolve) => {
    const [steps, result] = [new Set(), { longestTaskMs: 0 }];
    let start;
    addEventListener("change", () => (start = performance.now()), true);
    new PerformanceObserver((tasks) => {
      for (const { duration } of tasks.getEntries()) result.longestTaskMs = Math.max(result.longestTaskMs, duration);
    }).observe({ type: "longtask" });
    new MutationObserver(() => {
      steps.add(document.querySelector("progress")?.value);
      const { frames } = document.querySelector("#decode-summary").dataset;
      if (!frames) return;
      result.ms ??= performance.now() - start;
      if (document.querySelector(".source").textContent.includes("Analysing")) return;
      resolve({ ...result, frames: Number(frames), steps: steps.size - 1, analysedMs: performance.now() - start });
    }).observe(document.body, { subtree: true, attributes: true, characterData: true, childList: true });
  });
}

/** In the page. @param {HTMLInputElement} input */
async function plainLoop(input) {
  const start = performance.now();
  const text = new Uint8Array(await input.files[0].arrayBuffer());
  const digits = new Int8Array(256).fill(-1);
  for (const digit of "0123456789abcdefABCDEF") digits[digit.charCodeAt(0)] = parseInt(digit, 16);
  const bytes = new Uint8Array(text.length >> 1);
  const convert = () => {
    let [count, high] = [0, -1];
    for (let at = 0; at < text.length; at++) {
      const digit = digits[text[at]];
      if (digit < 0 || high < 0) high = digit;
      else {
        bytes[count++] = (high << 4) | digit;
        high = -1;
      }
    }
    return count;
  };
  if (convert() === 0) throw new Error("the loop found no bytes");
  return performance.now() - start;
}

/** @param {import("./support.js").Page} page @param {string} path */
async function chooseFile(page, path) {
  await page.getByRole("link", { name: "Decode" }).click();
  await page.getByLabel("Open file").waitFor();
  await page.evaluate(watchDecoding);
  await page.getByLabel("Open file").setInputFiles(path);
}

/** @param {string} path @param {number} frames */
const measure = (path, frames) =>
  withRig({}, async (rig) => {
    await rig.page.getByRole("link", { name: "Decode" }).click();
    await sleep(STARTING_MS);
    const memory = await memoryOf(rig);
    const before = memory().now;
    await chooseFile(rig.page, path);
    const result = await rig.page.evaluate(() => globalThis.decoding);
    if (result.frames !== frames) throw new Error(`${result.frames} frames of ${frames}`);
    const peakMb = memory().peak - before;
    await rig.page.goto("about:blank");
    await rig.page.setContent("<input type=file>");
    await rig.page.locator("input").setInputFiles(path);
    return { ...result, peakMb, loopMs: await rig.page.locator("input").evaluate(plainLoop) };
  });

/** @param {string} path */
const cancel = (path) =>
  withRig({}, async ({ page }) => {
    await chooseFile(page, path);
    await page.getByRole("button", { name: "Cancel" }).dispatchEvent("click");
    const start = performance.now();
    await page.getByText("Cancelled.").waitFor();
    return performance.now() - start;
  });

/** @param {string} path */
async function compareNotations(path) {
  for (const traffic of Object.keys(TRAFFIC)) {
    for (const notation of Object.keys(NOTATIONS).filter((it) => it !== "~ text" || traffic === "packs")) {
      const { frames } = writeCapture(path, traffic, 50, notation);
      const turns = [];
      while (turns.length < TURNS) turns.push(await measure(path, frames));
      const [ms, loopMs] = ["ms", "loopMs"].map((figure) => Math.round(median(turns.map((turn) => turn[figure]))));
      console.log(
        `${traffic}, ${notation}, 50 MB, ${frames} frames: ${ms} ms, the loop ${loopMs} ms, ${ratio(ms, loopMs)}`,
      );
    }
  }
}

/** @param {string} path */
async function compareSizes(path) {
  for (const traffic of Object.keys(TRAFFIC)) {
    for (const size of [1, 10, 100]) {
      const { frames, megabytes } = writeCapture(path, traffic, size);
      const turns = [];
      while (turns.length < TURNS) turns.push(await measure(path, frames));
      const of = (/** @type {string} */ figure) => Math.round(median(turns.map((turn) => turn[figure])));
      const longest = Math.max(...turns.map((turn) => turn.longestTaskMs));
      console.log(
        `${traffic}, ${megabytes.toFixed(0)} MB, ${frames} frames: ${of("ms")} ms, the loop ${of("loopMs")} ms,`,
        `${ratio(of("ms"), of("loopMs"))}; peak ${of("peakMb")} MB, ${ratio(of("peakMb"), megabytes)} the file;`,
        `longest task ${longest || "under 50"} ms; ${of("steps")} steps of progress; analysed at ${of("analysedMs")} ms`,
      );
    }
    console.log(`${traffic}: cancelled within ${Math.round(await cancel(path))} ms`);
  }
}

const compare = process.argv[2] === "notations" ? compareNotations : compareSizes;
await inTemporaryFolder((folder) => compare(join(folder, "capture.txt")));
