import { ForeignMaster } from "./devices/foreign-master.js";
import { PaceBank } from "./devices/pace-bank.js";
import { PacePack } from "./devices/pace-pack.js";
import { expect, test } from "./support/fixtures.js";
import { connect, device, devices, download, findings, morePolls, press } from "./support/steps.js";

const expectBank = async (page, bank) => {
  for (const pack of bank.packs) {
    await expect(device(page, `pack:${pack.address}`)).toContainText(`${pack.voltageV.toFixed(2)} V`);
    await expect(device(page, `pack:${pack.address}`)).not.toContainText("Stale");
  }
  await expect(devices(page, "pack:")).toHaveCount(bank.packs.length);
};

for (const link of ["rs232", "rs485"]) {
  test(`seven packs on ${link}, across an unplug and a replug, with reads alone`, async ({ rig }) => {
    const { page, wire } = rig;
    const bank = await connect(rig, new PaceBank({ packs: 7, link }), "pack:7");
    await expectBank(page, bank);
    expect(await wire.baud()).toBe(9600);

    wire.unplug();
    await expect(page.getByRole("main")).toContainText(/unplugged/i);
    await expect(device(page, "pack:7")).toContainText("Stale");
    bank.pack(5).cellsMv.fill(3250);
    wire.plug();
    await expectBank(page, bank);

    await press(page, "Disconnect");
    await expect.poll(() => wire.baud()).toBeNull();
    expect(bank.requests.length).toBeGreaterThan(4);
    expect(bank.writes).toEqual([]);
  });
}

test("a pack that stops answering is stale, with its age, and the others go on", async ({ rig }) => {
  const bank = await connect(rig, new PaceBank({ packs: 2, link: "rs485" }), "pack:2");
  bank.pack(2).silent = true;
  await expect(device(rig.page, "pack:2")).toContainText(/Stale: \d+ s old/);
  await expect(device(rig.page, "pack:1")).not.toContainText("Stale");
});

test("the verdict names a weak cell, and the detail shows that pack", async ({ rig }) => {
  const weak = new PacePack(2, { cellsMv: Array(16).fill(3300).with(10, 3158), balancing: [3], protection: [0x02, 0] });
  await connect(rig, new PaceBank({ packs: [new PacePack(1), weak] }), "pack:2");
  await expect(findings(rig.page)).toContainText("Pack 2: cell 11 is 142 mV low");
  await expect(device(rig.page, "pack:2")).toContainText("Cell under-voltage protection");
  await expect(rig.page.getByRole("heading", { name: "Pack 2 in detail" })).toBeVisible();
  const cells = rig.page.getByRole("group", { name: "Cells" }).locator(".bar");
  await expect(cells.nth(10)).toHaveText(/▼\s+11\s+3\.158/);
  await expect(cells.nth(2)).toHaveText(/B\s+3\s+3\.300/);
});

test("equal addresses on two adapters stay apart", async ({ startRig }) => {
  const { page, wires, choose } = await startRig({ adapters: 2 });
  const onLine = (line) => page.locator(`[data-device='pack:1'][data-line='${line}']`);
  for (const [index, mv] of [3300, 3200].entries()) {
    wires[index].attach(new PaceBank({ packs: [new PacePack(1, { cellsMv: Array(16).fill(mv) })] }));
    choose(index);
    await press(page, "Connect");
    await expect(onLine(index + 1)).toBeVisible();
  }
  await expect(onLine(1)).toContainText("52.80 V");
  await expect(onLine(2)).toContainText("51.20 V");

  await page.getByRole("button", { name: "Disconnect" }).first().click();
  await expect.poll(() => wires[0].baud()).toBeNull();
  await expect(onLine(1)).toContainText("Stale");
  await expect(onLine(2)).not.toContainText("Stale");
});

test("settings that differ between packs are marked, and the history saves as CSV", async ({ rig }) => {
  const { page } = rig;
  const bank = new PaceBank({ packs: 3, link: "rs485" });
  bank.pack(3).settings[0xe5] = [20];
  await connect(rig, bank, "pack:3");
  await page.getByText("Protection settings and limits").click();
  await press(page, "Read the settings");
  await expect(page.getByRole("row", { name: /Short circuit delay/ })).toHaveText(/250 µs\s+250 µs\s+500 µs\s+differs/);

  await page.getByText("Stored history of Pack 1").click();
  await press(page, "Read the history");
  await expect(page.getByText("12 records read")).toBeVisible();
  expect((await download(page, "Save the history as CSV")).toString()).toContain("2025-06-01 01:00:00");
  expect(bank.writes).toEqual([]);
});

test.describe("on a bus that is in use", () => {
  test("a master that polls twice a second is overheard, and no byte is sent", async ({ rig }) => {
    const bank = new PaceBank({ link: "rs485" });
    const master = await connect(rig, new ForeignMaster(bank), "pack:1");
    await expectBank(rig.page, bank);
    await expect(rig.page.getByRole("main")).toContainText(/another master/i);
    const heard = master.exchanges;
    await expect.poll(() => master.exchanges).toBeGreaterThan(heard + 8);
    expect(rig.wire.sent).toEqual([]);
  });

  test("the page falls silent when a master starts later", async ({ rig }) => {
    const bank = await connect(rig, new PaceBank({ link: "rs485" }), "pack:1");
    await morePolls(bank);
    const master = rig.wire.attach(new ForeignMaster(bank));
    await expect(rig.page.getByRole("main")).toContainText(/another master/i);
    const [sent, heard] = [rig.wire.sent.length, master.exchanges];
    await expect.poll(() => master.exchanges).toBeGreaterThan(heard + 8);
    expect(rig.wire.sent).toHaveLength(sent);
  });

  test("the silence can be overruled, after a warning", async ({ rig }) => {
    const bank = rig.wire.attach(new PaceBank({ link: "rs485" }));
    await connect(rig, new ForeignMaster(bank), "pack:1");
    await press(rig.page, "Poll anyway…");
    await expect(rig.page.getByText("Two masters on one bus")).toBeVisible();
    expect(rig.wire.sent).toEqual([]);
    await press(rig.page, "I accept that: poll");
    await morePolls(bank, 1);
  });

  test("Listen only silences a line that is already polled", async ({ rig }) => {
    const bank = await connect(rig, new PaceBank({ link: "rs485" }), "pack:1");
    await morePolls(bank, 12);
    await rig.page.getByLabel("Listen only").check();
    await expect(rig.page.getByRole("main")).toContainText("Listening only");
    const asked = bank.requests.length;
    await expect(device(rig.page, "pack:1")).toContainText("Stale");
    expect(bank.requests).toHaveLength(asked);
    await rig.page.getByLabel("Listen only").uncheck();
    await morePolls(bank);
  });

  test("with Listen only, not even a quiet bus is asked", async ({ rig }) => {
    const bank = rig.wire.attach(new PaceBank({ link: "rs485" }));
    const master = rig.wire.attach(new ForeignMaster(bank, { polling: false }));
    await rig.page.getByLabel("Listen only").check();
    await press(rig.page, "Connect");
    await expect.poll(() => rig.wire.baud()).toBe(115200);
    master.polling = true;
    await expectBank(rig.page, bank);
    expect(rig.wire.sent).toEqual([]);
  });
});
