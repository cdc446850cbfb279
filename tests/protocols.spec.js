import { JkMaster } from "./devices/jk-master.js";
import { ModbusBank, packMv, soundPack } from "./devices/modbus-bank.js";
import { PylonConsole } from "./devices/pylon-console.js";
import { TIAN_READS, TianBank } from "./devices/tian-bank.js";
import { expect, test } from "./support/fixtures.js";
import { device, devices, download, expectVerdict, paste, press } from "./support/steps.js";

const FOUND = { timeout: 30_000 };
const volts = (pack) => `${(Math.round(packMv(pack) / 10) / 100).toFixed(2)} V`;

/** Whether this is a read in the protocol that its first bytes belong to. */
function isRead(bytes) {
  const [first, second, third, fourth] = bytes;
  const text = bytes.toString("latin1");
  if (/^~[0-9A-F]{16,}\r$/.test(text)) return /^(42|44|4F|51|90|C1)/.test(text.slice(7));
  if (first === 0x7e || first === 0x7c) return TIAN_READS.has(third) && bytes.length === 6;
  if (first === 0xeb) return [0x01, 0x60, 0x63].includes(fourth);
  if (first === 0xaa) return third === 0x00;
  if (first === 0xdd && bytes.length === 7) return second === 0xa5;
  if (first === 0xa5 && bytes.length === 13) return third >= 0x90 && third <= 0x98;
  if (first === 0x4e) return bytes[8] === 0x06;
  return /^(pwr|log|(bat|info|stat|soh) \d+)?\n$/.test(text) || ([1, 3, 4].includes(second) && bytes.length === 8);
}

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

const sentWrites = (wire) => wire.sent.filter(({ bytes }) => !isRead(bytes)).map(({ bytes }) => bytes.toString("hex"));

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
