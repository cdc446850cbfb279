import {
  DarenPack,
  Eg4Pack,
  InverterBus,
  PylontechImitation,
  SeplosBus,
  TdtPack,
  TopBmsPack,
  TopbandPack,
} from "./devices/dialect-packs.js";
import { expect, test } from "./support/fixtures.js";
import { connect, device, devices, expectVerdict, findings } from "./support/steps.js";

// Each mock, the verdict that it earns, and what the page must say of it.
const POLLED = {
  "an EG4 pack's own trip": [() => new Eg4Pack({ voltageEvents: 0x80 }), "act", "Pack under-voltage protection"],
  "a Daren pack with no flag and its discharge MOSFET off": [
    () => new DarenPack({ lacksFlag: true, voltageWord: 0x0002, mosfetWord: 0x0021 }),
    "act",
    "Cell under-voltage protection",
  ],
  "a sound Topband pack": [() => new TopbandPack(), "clear", "TB-48100-MOCK"],
  "a TopBMS pack, whose alarms cannot be read,": [() => new TopBmsPack(), "unknown", "TopBMS"],
  "a TDT pack, whose alarms cannot be read,": [() => new TdtPack(), "unknown", "unit assumed"],
  "a Pylontech imitation": [() => new PylontechImitation(), "clear", "unit assumed"],
};

for (const [name, [make, verdict, words]] of Object.entries(POLLED)) {
  test(`${name} is ${verdict}, by reads alone`, async ({ rig }) => {
    const pack = make();
    await connect(rig, pack, `pack:${pack.address}`);
    await expect(device(rig.page, `pack:${pack.address}`)).toContainText(`${pack.voltageV.toFixed(2)} V`);
    await expect(rig.page.locator("body")).toContainText(words);
    await expectVerdict(rig.page, verdict);
    expect(pack.requests.length).toBeGreaterThan(0);
    expect(pack.writes).toEqual([]);
  });
}

test("an inverter's bus shows a bank and its trip, and gets no request", async ({ rig }) => {
  const bus = await connect(rig, new InverterBus({ address: 0x12, status: [0, 0, 0x10, 0] }), "bank:18");
  await expectVerdict(rig.page, "act");
  await expect(findings(rig.page)).toContainText(/Bank at address 18.*under-voltage/);
  await expect(devices(rig.page, "pack:")).toHaveCount(0);
  expect(bus.requests).toEqual([]);
});

test("the bus inside a Seplos bank shows its packs with no false alarm, and gets no write", async ({ rig }) => {
  const bus = await connect(rig, new SeplosBus(), "pack:2");
  await expect(device(rig.page, "pack:1")).toContainText(`${bus.voltageV.toFixed(2)} V`);
  await expectVerdict(rig.page, "unknown");
  expect(bus.writes).toEqual([]);
});
