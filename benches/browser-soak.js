// 16 packs, 240 sensors and the board at full speed, with faults and unplugs: do memory and the DOM level off?
import { setTimeout as sleep } from "node:timers/promises";
import { PaceBank } from "../tests/devices/pace-bank.js";
import { PowerBoard } from "../tests/devices/power-board.js";
import { SensorString } from "../tests/devices/sensor-string.js";
import { memoryOf, pollAtFullSpeed, wasmMb, withRig } from "./support.js";

const MINUTES = Number(process.env.SOAK_MINUTES ?? 30);
const ROUTES = ["board", "trends", "traffic", "report", "packs", "sensors"];

let seed = 1;
/** @param {number} limit */
const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;

/** Of a hundred frames, one each gets noise, a lost byte or a doubled one, or comes late or after the next. */
function addFaults(/** @type {import("../tests/devices/device.js").Device} */ device) {
  const send = device.send.bind(device);
  const held = [];
  device.send = async (frame) => {
    const [bytes, at, fault] = [[...frame], below(frame.length), below(100)];
    if (fault === 0) bytes.splice(at, 0, below(256), below(256));
    if (fault === 1) bytes.splice(at, 1);
    if (fault === 2) bytes.splice(at, 0, bytes[at]);
    if (fault === 3) await sleep(700);
    if (fault === 4) held.push(...bytes);
    else await send([...bytes, ...held.splice(0)]);
  };
  return device;
}

await withRig({ adapters: 3 }, async (rig) => {
  const { page, wires } = rig;
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  const mocks = [
    new PaceBank({ packs: 16 }),
    new SensorString({ sensors: 240 }),
    new PowerBoard({ debugText: "tick\n" }),
  ];
  await pollAtFullSpeed(page);
  for (const [index, mock] of mocks.entries()) {
    wires[index].attach(addFaults(mock));
    rig.choose(index);
    await page.getByRole("button", { name: "Connect", exact: true }).click();
    await page.getByRole("button", { name: "Disconnect" }).nth(index).waitFor();
  }
  const [memory, devtools] = [await memoryOf(rig), await rig.context.newCDPSession(page)];
  for (let minute = 1; minute <= MINUTES; minute++) {
    const wire = wires[minute % wires.length];
    wire.unplug();
    await sleep(3000);
    wire.plug();
    for (const route of ROUTES) {
      await page.evaluate((route) => (location.hash = `#/${route}`), route);
      await sleep(57_000 / ROUTES.length);
    }
    await devtools.send("HeapProfiler.collectGarbage");
    const { nodes } = await devtools.send("Memory.getDOMCounters");
    const heapMb = (await devtools.send("Runtime.getHeapUsage")).usedSize / 1e6;
    const rows = await page.evaluate(() => document.querySelectorAll("[data-device]:not(.is-stale)").length);
    const [requests, writes] = ["requests", "writes"].map((kind) => mocks.flatMap((mock) => mock[kind]).length);
    console.log(
      `minute ${minute}: process ${memory().now.toFixed(0)} MB, wasm ${(await wasmMb(devtools)).toFixed(1)} MB,`,
      `heap ${heapMb.toFixed(1)} MB, ${nodes} nodes,`,
      `${rows} fresh on the string, ${requests} requests, ${writes} writes`,
    );
    if (writes > 0 || errors.length > 0) throw new Error(`writes: ${writes}; errors: ${errors}`);
  }
});
