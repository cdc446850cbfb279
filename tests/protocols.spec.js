import { DalyBank } from "./devices/daly-bank.js";
import { hex } from "./devices/device.js";
import { JbdPack } from "./devices/jbd-pack.js";
import { JkMaster } from "./devices/jk-master.js";
import { JK_PASSWORD, JkPack } from "./devices/jk-pack.js";
import { ModbusBank, packMv, soundPack } from "./devices/modbus-bank.js";
import { PylonConsole } from "./devices/pylon-console.js";
import { PylonStack } from "./devices/pylon-stack.js";
import { TIAN_READS, TianBank } from "./devices/tian-bank.js";
import { expect, test } from "./support/fixtures.js";
import { device, devices, download, expectVerdict, go, paste, press } from "./support/steps.js";

const FOUND = { timeout: 30_000 };
const volts = (pack) => `${(Math.round(packMv(pack) / 10) / 100).toFixed(2)} V`;

/** Whether this is a read in the protocol that its first bytes belong to. */
function isRead(bytes) {
  const [first, second, third, fourth] = bytes;
  const text = bytes.toString("latin1");
  if (/^~[0-9A-F]{16,}\r$/.test(text)) return /^(42|44|4F|51|90|C1)/.test(text.slice(7));
  if (first === 0x7e || first === 0x7c) return TIAN_READS.has(third) && bytes.length === 6;
  if (first === 0xeb && bytes.length === 10) return [0x01, 0x60, 0x63].includes(fourth);
  if (first === 0xaa && bytes.length === 6) return third === 0x00;
  if (first === 0xdd && bytes.length === 7) return second === 0xa5;
  if (first === 0xa5 && bytes.length === 13) return (third >= 0x90 && third <= 0x98) || third === 0x50;
  if (first === 0x4e && bytes.length === 21) return bytes[8] === 0x06;
  return (
    /^(pwr|log|unit|(bat|info|stat|soh)( \d+)?)?\n$/.test(text) || ([1, 3, 4].includes(second) && bytes.length === 8)
  );
}

/** A busy machine may hand the rig two requests as one. */
const areReads = (bytes) =>
  isRead(bytes) || bytes.some((_, at) => at > 0 && isRead(bytes.subarray(0, at)) && areReads(bytes.subarray(at)));

const MOCKS = {
  "Tian Power": [1, (packs) => new TianBank(packs)],
  "Tian Power with 7C": [1, (packs) => new TianBank(packs, 0x7c)],
  "a Pylontech console": [1, (packs) => new PylonConsole(packs)],
  "PACE Modbus": [1, (packs) => new ModbusBank("pace", packs)],
  "EG4-LL": [1, (packs) => new ModbusBank("eg4", packs)],
  "Seplos V3": [0, (packs) => new ModbusBank("seplos", packs)],
  "JK Modbus": [1, (packs) => new ModbusBank("jk", packs)],
};

async function connectTo({ page, wire }, mock, packs) {
  wire.attach(mock);
  await press(page, "Connect");
  for (const pack of packs) await expect(device(page, `pack:${pack.address}`)).toContainText(volts(pack), FOUND);
  await expect(devices(page, "pack:")).toHaveCount(packs.length);
}

const sentWrites = (wire) =>
  wire.sent.filter(({ bytes }) => !areReads(bytes)).map(({ bytes }) => bytes.toString("hex"));

for (const [name, [first, make]] of Object.entries(MOCKS)) {
  test(`${name}: two sound packs are Clear and a trip is Act, with reads alone`, async ({ rig }) => {
    const packs = [soundPack(first), soundPack(first + 1)];
    const mock = make(packs);
    await connectTo(rig, mock, packs);
    await expectVerdict(rig.page, "clear");
    Object.assign(packs[1], { cellLow: true, cellsMv: packs[1].cellsMv.with(4, 2400) });
    await expectVerdict(rig.page, "act");
    expect([mock.writes, sentWrites(rig.wire)]).toEqual([[], []]);
  });
}

/** The pack's address, its count of cells, and its device. */
const LONE_PACKS = {
  Huawei: [214, 15, (packs) => new ModbusBank("huawei", packs)],
  JBD: [1, 16, (packs) => new JbdPack(packs)],
  "Daly A5": [1, 16, (packs) => new DalyBank(packs)],
  "Daly D2": [0xd2, 16, (packs) => new ModbusBank("dalyD2", packs)],
  "Daly 81": [0x81, 16, (packs) => new ModbusBank("daly81", packs)],
  "JK before PB": [1, 16, (packs) => new JkPack(packs)],
  "a high-voltage stack": [1, 120, (packs) => new PylonStack(packs)],
};

for (const [name, [address, cells, make]] of Object.entries(LONE_PACKS)) {
  test(`${name}: it discharges, has just its cells, is Clear, and then Act, with reads alone`, async ({ rig }) => {
    const pack = soundPack(address, { cellsMv: Array(cells).fill(3300) });
    const mock = make([pack]);
    await connectTo(rig, mock, [pack]);
    await expect(device(rig.page, `pack:${address}`)).toContainText(/[-−]4\.20? A/);
    await expect(rig.page.locator(`[data-cell^='${address}/']`)).toHaveCount(cells);
    await expectVerdict(rig.page, "clear");
    Object.assign(pack, { cellLow: true, cellsMv: pack.cellsMv.with(4, 2400) });
    await expectVerdict(rig.page, "act");
    expect([mock.writes, sentWrites(rig.wire)]).toEqual([[], []]);
  });
}

test("a Huawei that sleeps is waited for once its maker is picked, and its theft lock is Act", async ({ rig }) => {
  const bank = rig.wire.attach(new ModbusBank("huawei", [soundPack(214, { isLocked: true })]));
  bank.readsToWake = 4;
  await rig.page.getByLabel("Maker to look for").selectOption({ label: "Huawei ESM (Modbus)" });
  await press(rig.page, "Connect");
  await expect(rig.page.getByText(/up to \d+ s more/).first()).toBeVisible(FOUND);
  await expectVerdict(rig.page, "act");
  await expect(rig.page.locator("[data-verdict]")).toContainText("Anti-theft lock");
  await expect(rig.page.locator("[data-verdict]")).toContainText("to unlock it");
  await expect(device(rig.page, "pack:214")).toContainText("alarms and no values");
  await expect(device(rig.page, "pack:214")).not.toContainText(/\d V/);
});

test("a stack of 450 cells fits the laptop's screen, and its report fits the paper", async ({ rig }) => {
  const pack = soundPack(1, { cellsMv: Array(450).fill(3300) });
  await connectTo(rig, new PylonStack([pack]), [pack]);
  await expect(rig.page.locator("[data-cell='1/450']")).toBeVisible(FOUND);
  const overflow = (selector) => rig.page.locator(selector).evaluate((box) => box.scrollWidth - box.clientWidth);
  expect(await overflow(".bank")).toBe(0);
  await go(rig.page, "report");
  await rig.page.emulateMedia({ media: "print" });
  // A4, less its margins.
  await rig.page.setViewportSize({ width: 688, height: 1000 });
  expect(await overflow(".report .wide:has(.map)")).toBe(0);
});

test("the password of a JK before PB is in no export", async ({ rig }) => {
  const packs = [soundPack(1)];
  await connectTo(rig, new JkPack(packs), packs);
  await go(rig.page, "traffic");
  const exported = String(await download(rig.page, "Export JSON")).toUpperCase();
  expect(exported).toContain(`B2${"00".repeat(10)}B7`);
  expect(exported).not.toContain(hex(Buffer.from(JK_PASSWORD)));
});

test("Growatt: its status and error words are read, so a sound pack is Clear", async ({ rig }) => {
  const packs = [soundPack(1)];
  await connectTo(rig, new ModbusBank("growatt", packs), packs);
  await expect(rig.page.locator("[data-cell='1/16']")).toBeVisible(FOUND);
  await expectVerdict(rig.page, "clear");
  expect(sentWrites(rig.wire)).toEqual([]);
});

test("a JK bank's own frames are overheard, and nothing is sent", async ({ rig }) => {
  const packs = [soundPack(0), soundPack(1), soundPack(2)];
  await connectTo(rig, new JkMaster(packs), packs);
  await expectVerdict(rig.page, "clear");
  expect(rig.wire.sent).toEqual([]);
});

test("a console's pasted reply is one frame, and a garbled row gives no value", async ({ app }) => {
  const packs = [soundPack(1), soundPack(2), soundPack(3)];
  const reply = new PylonConsole(packs).answer({ line: "pwr" }).toString();
  await paste(app, reply.replace(`${packMv(packs[1])}`, `${packMv(packs[1])}`.slice(1)), 1);
  const [{ readings }] = JSON.parse(await download(app, "Export JSON")).frames;
  expect(readings).toMatchObject(
    [0, 2].map((at) => ({ device: `pack:${at + 1}`, voltage_v: packMv(packs[at]) / 1000 })),
  );
});
