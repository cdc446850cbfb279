// What the browser benchmarks share.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openRig } from "../tests/rig/rig.js";
import { APP_URL } from "../tests/support/app.js";

/** @typedef {Awaited<ReturnType<typeof openRig>>} Rig */
/** @typedef {import("@playwright/test").Page} Page */

const RESET_PEAK = "5";
const SAMPLE_MS = 50;
/** A new browser is busy with itself for about so long. */
export const STARTING_MS = 2000;

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Prints a figure with its limit. A figure over its limit makes the run fail at its end.
 * @param {string} name
 * @param {number} figure
 * @param {number} limit
 */
export function requireAtMost(name, figure, limit) {
  console.log(`${name}: ${figure}, at most ${limit}: ${figure <= limit ? "met" : "missed"}`);
  if (!(figure <= limit)) process.exitCode = 1;
}

/** @param {number} value @param {number} reference */
export const ratio = (value, reference) => `${(value / reference).toFixed(2)}x`;

/**
 * @template T
 * @param {(folder: string) => Promise<T>} work
 */
export async function inTemporaryFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "cellwire-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/**
 * Runs `work` on the built page, in a new browser with a new profile.
 * @template T
 * @param {object} options those of `openRig`
 * @param {(rig: Rig) => Promise<T>} work
 */
export function withRig(options, work) {
  return inTemporaryFolder(async (profile) => {
    const rig = await openRig({ url: APP_URL, profile, viewport: { width: 1366, height: 768 }, ...options });
    try {
      await rig.page.getByRole("main").waitFor();
      return await work(rig);
    } finally {
      await rig.close();
    }
  });
}

/** The ids of the processes that run pages. @param {Rig} rig */
export async function renderersOf({ context }) {
  const devtools = await context.browser().newBrowserCDPSession();
  const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
}

/**
 * Gives a reader of the page's process's resident memory, now and at its peak, in MB. Workers are in that process.
 * @param {Rig} rig
 */
export async function memoryOf(rig) {
  const renderers = await renderersOf(rig);
  for (const id of renderers) writeFileSync(`/proc/${id}/clear_refs`, RESET_PEAK);
  const total = (/** @type {string} */ field) =>
    renderers.reduce((sum, id) => {
      const kib = new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${id}/status`, "utf8"))[1];
      return sum + (Number(kib) * 1024) / 1e6;
    }, 0);
  // The kernel's own mark misses memory that is handed back without being unmapped.
  let peak = 0;
  const sampling = setInterval(() => {
    try {
      peak = Math.max(peak, total("VmRSS"));
    } catch {
      clearInterval(sampling);
    }
  }, SAMPLE_MS).unref();
  return () => ({ now: total("VmRSS"), peak: Math.max(peak, total("VmHWM")) });
}

/** Makes the page poll with no rest between cycles. @param {Page} page */
export async function pollAtFullSpeed(page) {
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByLabel("Poll every (ms)").fill("0");
  await page.keyboard.press("Enter");
}

/**
 * The program's own memory, which the JavaScript heap does not count. It grows and never shrinks.
 * @param {import("@playwright/test").CDPSession} devtools
 * @returns {Promise<number>}
 */
export async function wasmMb(devtools) {
  const objectGroup = "wasm";
  const prototype = await devtools.send("Runtime.evaluate", {
    expression: "WebAssembly.Memory.prototype",
    objectGroup,
  });
  const prototypeObjectId = prototype.result.objectId;
  const { objects } = await devtools.send("Runtime.queryObjects", { prototypeObjectId, objectGroup });
  const { result } = await devtools.send("Runtime.callFunctionOn", {
    objectId: objects.objectId,
    functionDeclaration: "function () { return this.reduce((sum, memory) => sum + memory.buffer.byteLength, 0); }",
  });
  await devtools.send("Runtime.releaseObjectGroup", { objectGroup });
  return result.value / 1e6;
}
