// A whole shift of 16 packs, 240 sensors and the board through the built page, faster than real time: does its memory
// level off? The page overhears three scripted ports, and its clocks are moved on as their bytes are handed over.
import { PaceBank } from "../tests/devices/pace-bank.js";
import { PowerBoard } from "../tests/devices/power-board.js";
import { SensorString, sensorFrame } from "../tests/devices/sensor-string.js";
import { packFrame } from "../tests/devices/ydt1363.js";
import { memoryOf, wasmMb, withRig } from "./support.js";

const HOURS = Number(process.env.SHIFT_HOURS ?? 10);
const STEPS = 20;
const ROUTES = ["packs", "trends", "traffic", "report", "sensors"];

/** Each request of a round with its reply. @param {any} device @param {Buffer[]} requests */
const exchanges = (device, requests) =>
  requests.map((request) => [...request, ...device.answer(device.parse(request))]);

const bank = new PaceBank({ packs: 16, link: "rs485" });
const string = new SensorString({ sensors: 240 });
const board = new PowerBoard();
/** What each port carries, over and over, and how long a byte of it takes there. */
const TRAFFIC = [
  {
    msAByte: 1.2,
    round: exchanges(
      bank,
      bank.packs.flatMap(({ address }) => [0x42, 0x44].map((code) => packFrame({ address, code, info: [address] }))),
    ),
  },
  {
    msAByte: 1.5,
    round: exchanges(string, [
      ...[0x01, 0x02].map((code) => sensorFrame(0xf1, code)),
      ...string.sensors.flatMap(({ address }) => [0x60, 0x61].map((code) => sensorFrame(address, code))),
    ]),
  },
  { msAByte: 20, round: [[...board.adcReport(), ...board.gaugeReport()]] },
];

/** In the page. @param {typeof TRAFFIC} traffic */
function scriptShift(traffic) {
  const [wall, uptime] = [Date.now.bind(Date), performance.now.bind(performance)];
  let ahead = 0;
  Date.now = () => wall() + ahead;
  performance.now = () => uptime() + ahead;
  const lines = [];
  navigator.serial.requestPort = async () => {
    const line = { ...traffic[lines.length], next: 0, due: performance.now(), feed: undefined };
    lines.push(line);
    return {
      getInfo: () => ({}),
      async open() {
        this.readable = new ReadableStream({ start: (feed) => void (line.feed = feed) });
      },
      close: async () => void (line.feed = undefined),
      setSignals: async () => {},
    };
  };
  const { port1, port2 } = new MessageChannel();
  const nextTask = () => new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(0)));
  globalThis.playShift = async (/** @type {number} */ ms) => {
    const end = performance.now() + ms;
    for (const line of lines) line.due = performance.now();
    while (performance.now() < end) {
      const line = lines.reduce((first, other) => (other.due < first.due ? other : first));
      const bytes = line.round[line.next++ % line.round.length];
      ahead += Math.max(0, line.due - performance.now());
      line.due += bytes.length * line.msAByte;
      line.feed?.enqueue(Uint8Array.from(bytes));
      await nextTask();
    }
  };
}

await withRig({ prepare: (context) => context.addInitScript(scriptShift, TRAFFIC) }, async (rig) => {
  const { page } = rig;
  page.on("pageerror", (error) => console.error(error) ?? process.exit(1));
  await page.getByLabel("Listen only").check();
  for (const index of TRAFFIC.keys()) {
    await page.getByRole("button", { name: "Connect", exact: true }).click();
    await page.getByRole("button", { name: "Disconnect" }).nth(index).waitFor();
  }
  const [memory, devtools, samples] = [await memoryOf(rig), await rig.context.newCDPSession(page), []];
  for (let step = 1; step <= STEPS; step++) {
    const stepMs = (HOURS * 3_600_000) / STEPS;
    // Drawing takes most of the time, so each view has a short turn and the rest passes on the lightest.
    for (const [route, ms] of [["settings", stepMs * 0.9], ...ROUTES.map((route) => [route, stepMs * 0.02])]) {
      await page.evaluate(([route, ms]) => ((location.hash = `#/${route}`), globalThis.playShift(ms)), [route, ms]);
    }
    await devtools.send("HeapProfiler.collectGarbage");
    const { nodes } = await devtools.send("Memory.getDOMCounters");
    const heapMb = (await devtools.send("Runtime.getHeapUsage")).usedSize / 1e6;
    const fresh = await page.locator("[data-device]:not(.is-stale)").count();
    samples.push(memory().now);
    console.log(
      `hour ${((step * HOURS) / STEPS).toFixed(1)}: process ${samples.at(-1).toFixed(0)} MB,`,
      `wasm ${(await wasmMb(devtools)).toFixed(1)} MB, heap ${heapMb.toFixed(1)} MB, ${nodes} nodes,`,
      `${fresh} fresh on the string`,
    );
  }
  console.log(`the last half added ${((samples.at(-1) / samples[STEPS / 2 - 1] - 1) * 100).toFixed(1)} %`);
});
