// Chromium slows a page by stalling its thread for a multiple of the time that has passed. So a moment in which the
// mock devices have that core is multiplied too. A real battery takes no laptop's time: the thread gets its own core.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { median, renderersOf } from "./support.js";

const OWN_CORES = BigInt(`0x${execFileSync("taskset", ["-p", `${process.pid}`])}`.replace(/(?<=0x).*: |[,\s]/g, ""));
const PAGES_CORE = OWN_CORES & -OWN_CORES;

/** A thread that has ended meanwhile is no failure. @param {number | string} thread @param {bigint} cores a mask */
const pin = (thread, cores) => spawnSync("taskset", ["-p", cores.toString(16), `${thread}`]);

/** The threads of a process, and of all that it has started. @param {number | string} id @returns {string[]} */
function threadsUnder(id) {
  const childrenOf = (/** @type {string} */ thread) => readFileSync(`/proc/${id}/task/${thread}/children`, "utf8");
  try {
    const threads = readdirSync(`/proc/${id}/task`);
    return [...threads, ...threads.flatMap((thread) => childrenOf(thread).match(/\d+/g) ?? []).flatMap(threadsUnder)];
  } catch {
    return [];
  }
}

/** The cores' time so far, and how much of it a virtual machine's host gave to others. */
function coreTimes() {
  const times = readFileSync("/proc/stat", "utf8").split(/\s+/).slice(1, 9).map(Number);
  return { all: times.reduce((sum, time) => sum + time), stolen: times[7] };
}

/** In the page: the times of a fixed sum, in ms. */
function timeSums() {
  return Array.from({ length: 21 }, () => {
    const start = performance.now();
    let sum = 1;
    for (let term = 0; term < 2e6; term++) sum = (Math.imul(sum, 31) + term) | 0;
    return sum && performance.now() - start;
  });
}

/**
 * Runs `work` with the page's thread slowed `rate` times. Also gives how much slower a fixed sum then was, and the
 * share of the time that the host took away, which is multiplied as well.
 * With `SHARED_CORES` set, the system places the threads as it likes.
 * @template T
 * @param {import("./support.js").Rig} rig
 * @param {number} rate
 * @param {() => Promise<T>} work
 */
export async function slowed(rig, rate, work) {
  const fullSpeedMs = median(await rig.page.evaluate(timeSums));
  await (await rig.context.newCDPSession(rig.page)).send("Emulation.setCPUThrottlingRate", { rate });
  if (!process.env.SHARED_CORES && OWN_CORES !== PAGES_CORE) {
    for (const thread of threadsUnder(process.pid)) pin(thread, OWN_CORES - PAGES_CORE);
    for (const mainThread of await renderersOf(rig)) pin(mainThread, PAGES_CORE);
  }
  try {
    const [before, result, after] = [coreTimes(), await work(), coreTimes()];
    const stolen = (after.stolen - before.stolen) / (after.all - before.all);
    return { result, stolen, slowdown: median(await rig.page.evaluate(timeSums)) / fullSpeedMs };
  } finally {
    for (const thread of threadsUnder(process.pid)) pin(thread, OWN_CORES);
  }
}
