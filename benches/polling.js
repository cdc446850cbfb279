// A poll cycle at 9600 baud against the least that the wire allows, in a visible tab and in a throttled one.
import { setTimeout as sleep } from "node:timers/promises";
import { PaceBank } from "../tests/devices/pace-bank.js";
import { SensorString } from "../tests/devices/sensor-string.js";
import { wireTimeMs } from "../tests/rig/wire.js";
import { pollAtFullSpeed, ratio, withRig } from "./support.js";

const MEASURED_MS = 40_000;
/** Until the scan of the addresses and the reads of identity are over. */
const SETTLING_MS = 45_000;

/** `startsCycle` picks a request that is sent once in each. */
const SITES = [
  {
    name: "7 packs, RS232",
    pauseMs: 50,
    make: () => new PaceBank({ packs: 7 }),
    startsCycle: ({ code }) => code === 0x42,
  },
  {
    name: "7 packs, RS485",
    pauseMs: 50,
    make: () => new PaceBank({ packs: 7, link: "rs485" }),
    startsCycle: ({ code, address }) => code === 0x42 && address === 1,
  },
  {
    name: "24 sensors",
    pauseMs: 0,
    make: () => new SensorString({ sensors: 24 }),
    startsCycle: ({ code, address }) => code === 0x63 && address === 1,
  },
];

/** A request that nobody answers counts as time taken, and not as time needed. */
async function cycle(/** @type {object[]} */ exchanges, /** @type {(typeof SITES)[0]} */ { startsCycle, pauseMs }) {
  exchanges.length = 0;
  await sleep(MEASURED_MS);
  const [first, last] = [exchanges.findIndex(startsCycle), exchanges.findLastIndex(startsCycle)];
  const whole = exchanges.slice(first, last);
  const [cycles, answered] = [whole.filter(startsCycle).length, whole.filter(({ replyBytes }) => replyBytes)];
  const bytes = answered.reduce((sum, { hex, replyBytes }) => sum + hex.length / 2 + replyBytes, 0);
  const neededMs = (wireTimeMs(bytes, 9600) + answered.length * pauseMs) / cycles;
  return { ms: (exchanges[last].at - exchanges[first].at) / cycles, neededMs, answered, cycles };
}

/** In the page: the same exchanges from a bare loop, which shows what the rig and the browser cost. */
async function bareLoop({ exchanges, pauseMs }) {
  const port = await navigator.serial.requestPort();
  await port.open({ baudRate: 9600, bufferSize: 65_536 });
  const [reader, writer, start] = [port.readable.getReader(), port.writable.getWriter(), performance.now()];
  for (const { hex, replyBytes } of exchanges) {
    writer.write(Uint8Array.from(hex.match(/../g), (pair) => parseInt(pair, 16)));
    for (let left = replyBytes; left > 0;) left -= (await reader.read()).value.length;
    if (pauseMs) await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
  return performance.now() - start;
}

for (const site of SITES) {
  await withRig({ throttling: true }, async ({ page, context, wire }) => {
    const [mock, exchanges] = [site.make(), []];
    const answer = mock.answer.bind(mock);
    mock.replyDelayMs = 0;
    mock.answer = (request) => {
      const reply = answer(request);
      exchanges.push({ ...request, at: performance.now(), replyBytes: reply?.length });
      return reply;
    };
    wire.attach(mock);
    await pollAtFullSpeed(page);
    await page.getByRole("button", { name: "Connect" }).click();
    await sleep(SETTLING_MS);
    const visible = await cycle(exchanges, site);

    await (await context.newPage()).bringToFront();
    await sleep(12_000);
    if (!(await page.evaluate(() => document.hidden))) throw new Error("the tab is not hidden");
    const timerMs = await page.evaluate(async () => {
      const start = performance.now();
      for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setTimeout(resolve, 50));
      return (performance.now() - start) / 3;
    });
    const hidden = await cycle(exchanges, site);

    await page.bringToFront();
    await page.getByRole("button", { name: "Disconnect" }).click();
    await sleep(2000);
    const bareMs =
      (await page.evaluate(bareLoop, { exchanges: visible.answered, pauseMs: site.pauseMs })) / visible.cycles;
    console.log(
      `${site.name}: ${visible.ms.toFixed(0)} ms, needs ${visible.neededMs.toFixed(0)} ms, ${ratio(visible.ms, visible.neededMs)};`,
      `a bare loop ${ratio(bareMs, visible.neededMs)}; hidden ${hidden.ms.toFixed(0)} ms, ${ratio(hidden.ms, visible.ms)}`,
      `(there a 50 ms timer takes ${timerMs.toFixed(0)} ms)`,
    );
  });
}
