// A large capture, beside a plain JavaScript loop that only turns the same file's hex into bytes. With the argument
// `notations` it compares the ways of writing a capture, with `verdict` it times a log with a time on each line until
// its verdict and its devices are drawn, with `tables` it sets a table and a reversed log beside that, and otherwise it
// compares sizes of spaced hex.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PacePack } from "../tests/devices/pace-pack.js";
import { sensorFrame } from "../tests/devices/sensor-string.js";
import { packFrame } from "../tests/devices/ydt1363.js";
import { NOTATIONS } from "./notations.js";
import { STARTING_MS, inTemporaryFolder, median, memoryOf, ratio, requireAtMost, withRig } from "./support.js";

const TURNS = Number(process.env.DECODE_TURNS ?? 3);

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

/** @param {number} time */
const stamp = (time) => new Date(time).toISOString().replace("T", " ").slice(0, -1);

/**
 * Its times go on from line to line, at the pace of a wire at 9600 baud.
 * @param {string} path @param {string} traffic @param {number} megabytes
 */
function writeTimedCapture(path, traffic, megabytes, isReversed = false) {
  const frames = Array.from({ length: 1680 }, (_, turn) => TRAFFIC[traffic](turn)).flat();
  const texts = frames.map((frame) => NOTATIONS["spaced hex"]([frame]).toString());
  const lines = [];
  for (let [size, time] = [0, Date.UTC(2026, 2, 1)]; size < megabytes * 1e6 || lines.length % 4;) {
    const at = lines.length % frames.length;
    lines.push(`${stamp(time)} ${texts[at]}`);
    [size, time] = [size + lines.at(-1).length, time + frames[at].length + 10];
  }
  writeFileSync(path, (isReversed ? lines.reverse() : lines).join(""));
  return lines.length;
}

/** The same packs, a row for each poll. @param {string} path @param {number} megabytes */
function writeTable(path, megabytes) {
  const heads = Array.from({ length: 16 }, (_, cell) => `Cell ${cell + 1} (V)`);
  const lines = [`Time,Pack,Pack voltage (V),Current (A),State,SOC (%),Temp 1,Temp 2,Temp 3,Temp 4,${heads}\n`];
  for (let [size, turn] = [0, 0]; size < megabytes * 1e6; size += lines.at(-1).length, turn++) {
    const cells = heads.map((_, cell) => (3.3 + (cell === turn % 16 ? turn % 5 : 0) / 1000).toFixed(3));
    const [time, amps] = [stamp(Date.UTC(2026, 2, 1) + turn * 300), (-10 - (turn % 97) / 100).toFixed(2)];
    lines.push(`${time},${(turn % 7) + 1},52.80,${amps},Discharge,80,25.0,25.1,25.2,25.3,${cells}\n`);
  }
  writeFileSync(path, lines.join(""));
  return lines.length - 1;
}

/**
 * In the page. Reports from the choice of a file until its frames are counted, and until they are all judged and the
 * view that `route` names is drawn.
 * @param {string} route
 */
function watchDecoding(route) {
  globalThis.decoding = new Promise((resolve) => {
    const [steps, result] = [new Set(), { longestTaskMs: 0 }];
    let start, frames;
    addEventListener("change", () => (start = performance.now()), true);
    new PerformanceObserver((tasks) => {
      for (const { duration } of tasks.getEntries()) result.longestTaskMs = Math.max(result.longestTaskMs, duration);
    }).observe({ type: "longtask" });
    new MutationObserver(() => {
      steps.add(document.querySelector("progress")?.value);
      if (document.querySelector(".verdict")) result.firstMs ??= performance.now() - start;
      frames ??= document.querySelector("#decode-summary").dataset.frames;
      if (!frames) return;
      result.ms ??= performance.now() - start;
      if (!document.querySelector("[data-verdict]")) return;
      location.hash = `#/${route}`;
      if (!document.querySelector("[data-device]")) return;
      const done = () => ({
        ...result,
        frames: Number(frames),
        steps: steps.size - 1,
        filledMs: performance.now() - start,
      });
      requestAnimationFrame(() => setTimeout(() => resolve(done())));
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
async function chooseFile(page, path, route = "packs") {
  await page.getByRole("link", { name: "Decode" }).click();
  await page.getByLabel("Open file").waitFor();
  await page.evaluate(watchDecoding, route);
  await page.getByLabel("Open file").setInputFiles(path);
}

/** @param {string} path @param {number} frames @param {string} route */
const measure = (path, frames, route) =>
  withRig({}, async (rig) => {
    await rig.page.getByRole("link", { name: "Decode" }).click();
    await sleep(STARTING_MS);
    const memory = await memoryOf(rig);
    const before = memory().now;
    await chooseFile(rig.page, path, route);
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
      while (turns.length < TURNS) turns.push(await measure(path, frames, traffic));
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
      while (turns.length < TURNS) turns.push(await measure(path, frames, traffic));
      const of = (/** @type {string} */ figure) => Math.round(median(turns.map((turn) => turn[figure])));
      const longest = Math.max(...turns.map((turn) => turn.longestTaskMs));
      console.log(
        `${traffic}, ${megabytes.toFixed(0)} MB, ${frames} frames: ${of("ms")} ms, the loop ${of("loopMs")} ms,`,
        `${ratio(of("ms"), of("loopMs"))}; peak ${of("peakMb")} MB, ${ratio(of("peakMb"), megabytes)} the file;`,
        `longest task ${longest || "under 50"} ms; ${of("steps")} steps of progress; filled at ${of("filledMs")} ms`,
      );
    }
    console.log(`${traffic}: cancelled within ${Math.round(await cancel(path))} ms`);
  }
}

/** @param {string} path */
async function timeVerdicts(path) {
  for (const traffic of Object.keys(TRAFFIC)) {
    for (const megabytes of process.argv[3] ? [Number(process.argv[3])] : [50, 100]) {
      const [frames, turns] = [writeTimedCapture(path, traffic, megabytes), []];
      while (turns.length < TURNS) turns.push(await measure(path, frames, traffic));
      const of = (/** @type {string} */ figure) => Math.round(median(turns.map((turn) => turn[figure])));
      console.log(
        `${traffic}, ${megabytes} MB, ${frames} frames: verdict and view at ${of("filledMs")} ms,`,
        `the loop ${of("loopMs")} ms, ${ratio(of("filledMs"), of("loopMs"))}; first devices at ${of("firstMs")} ms,`,
        `frames at ${of("ms")} ms; longest task ${of("longestTaskMs") || "under 50"} ms`,
      );
    }
  }
}

/** @param {string} path */
async function compareTables(path) {
  /** @type {Record<string, (megabytes: number) => number>} */
  const writers = {
    "hex log": (megabytes) => writeTimedCapture(path, "packs", megabytes),
    "reversed log": (megabytes) => writeTimedCapture(path, "packs", megabytes, true),
    table: (megabytes) => writeTable(path, megabytes),
  };
  const large = [];
  for (const [name, write] of Object.entries(writers)) {
    const times = [];
    for (const megabytes of [5, 50]) {
      const [frames, turns] = [write(megabytes), []];
      while (turns.length < TURNS) turns.push((await measure(path, frames, "packs")).filledMs);
      times.push(median(turns));
      console.log(`${name}, ${megabytes} MB, ${frames} frames: verdict and view at ${Math.round(median(turns))} ms`);
    }
    requireAtMost(`${name}, ten times the input`, Number((times[1] / times[0]).toFixed(2)), 12);
    large.push(times[1]);
  }
  requireAtMost("the table against the hex log", Number((large[2] / large[0]).toFixed(2)), 1);
}

const compare =
  { notations: compareNotations, verdict: timeVerdicts, tables: compareTables }[process.argv[2]] ?? compareSizes;
await inTemporaryFolder((folder) => compare(join(folder, "capture.txt")));
