import { hex } from "./devices/device.js";
import { PaceBank } from "./devices/pace-bank.js";
import { packFrame } from "./devices/ydt1363.js";
import { expect, test } from "./support/fixtures.js";
import { button, connect, go, morePolls, press, write, writeLog } from "./support/steps.js";

const CHARGE_OFF = "Switch Charge MOSFET off";

async function unlockedBank(rig, options) {
  const bank = await connect(rig, new PaceBank(options), "pack:1");
  await press(rig.page, "Unlock controls");
  return bank;
}

test("each of a pack's writes, byte for byte, once", async ({ rig }) => {
  const { page } = rig;
  const bank = await unlockedBank(rig, { link: "rs485" });
  const writes = [
    [CHARGE_OFF, 0x9a, 1],
    ["Switch Charge MOSFET on", 0x9a, 0],
    ["Switch Discharge MOSFET off", 0x9b, 1],
    ["Switch Discharge MOSFET on", 0x9b, 0],
    ["mask the LED alarm", 0x99, 0x07],
    ["enable the LED alarm", 0x99, 0x06],
    ["limiter to low gear", 0x99, 0x09],
    ["limiter to high gear", 0x99, 0x08],
    ["mask the limiter", 0x99, 0x0b],
    ["enable the limiter", 0x99, 0x0a],
    ["mask the buzzer", 0x99, 0x0c],
    ["enable the buzzer", 0x99, 0x0d],
  ];
  for (const [index, [name]] of writes.entries()) {
    const { typedWord } = await write(page, name);
    expect(typedWord !== undefined).toBe(name === "Switch Discharge MOSFET off");
    await expect(writeLog(page).locator("tbody .good")).toHaveCount(index + 1);
  }
  const expected = writes.map(([, code, value]) => hex(packFrame({ address: 1, code, info: [value] })));
  expect(bank.writes.map((request) => request.hex)).toEqual(expected);
});

test("the clock's drift is shown, and the clock is set from the laptop", async ({ rig }) => {
  const bank = new PaceBank();
  bank.pack(1).clockOffsetMs = -3_630_000;
  await connect(rig, bank, "pack:1");
  const clock = rig.page.getByRole("row", { name: /^Clock/ });
  await expect(clock).toContainText("1 h 00 min slow");
  await press(rig.page, "Unlock controls");
  await write(rig.page, "Set the clock from this laptop");
  await expect(clock).not.toContainText("1 h");
  expect(bank.writes.map(({ code }) => code)).toEqual([0xb2]);
  expect(Math.abs(bank.pack(1).clockOffsetMs)).toBeLessThan(30_000);
});

test("an interlock is explained first, and the refusal after", async ({ rig }) => {
  const { page } = rig;
  const bank = new PaceBank();
  bank.pack(1).currentA = -12;
  await connect(rig, bank, "pack:1");
  await press(page, "Unlock controls");
  await press(page, CHARGE_OFF);
  await expect(page.getByRole("dialog")).toContainText(/Pack 1.*refuse/s);
  await press(page, "Confirm and send");
  await expect(writeLog(page)).toContainText(/refused/i);
});

test("on RS232 only the cabled pack has controls", async ({ rig }) => {
  await unlockedBank(rig, { packs: 2 });
  await expect(button(rig.page, CHARGE_OFF)).toBeEnabled();
  await press(rig.page, "Pack 2");
  await expect(rig.page.getByText("only the pack with the cable")).toBeVisible();
  await expect(button(rig.page, CHARGE_OFF)).toBeHidden();
});

test.describe("no write is sent", () => {
  test("by a locked page, even if its button is forced", async ({ rig }) => {
    const bank = await connect(rig, new PaceBank(), "pack:1");
    await expect(button(rig.page, "Unlock controls")).toBeVisible();
    await expect(button(rig.page, CHARGE_OFF)).toBeHidden();
    await go(rig.page, "traffic");
    await rig.page.getByText("Compose a command").click();
    await rig.page.getByLabel("Command to compose").selectOption("9AH Charge MOSFET");
    await expect(button(rig.page, "Send on Line 1")).toBeDisabled();
    // In one task, as a redraw would disable it again.
    await rig.page.evaluate((name) => {
      const forced = [...document.querySelectorAll("button")].find(({ textContent }) => textContent === name);
      forced.disabled = false;
      forced.click();
    }, "Send on Line 1");
    await press(rig.page.getByRole("dialog"), "Confirm and send");
    await expect(rig.page.getByRole("alert")).toContainText(/lock/i);
    await morePolls(bank);
    expect(bank.writes).toEqual([]);
  });

  test("after Cancel, Escape or Enter in the confirmation", async ({ rig }) => {
    const { page } = rig;
    const bank = await unlockedBank(rig);
    const ways = [
      () => press(page.getByRole("dialog"), "Cancel"),
      ...["Escape", "Enter"].map((key) => () => page.keyboard.press(key)),
    ];
    for (const leave of ways) {
      await press(page, CHARGE_OFF);
      await expect(page.getByRole("dialog")).toBeVisible();
      await leave();
      await expect(page.getByRole("dialog")).toBeHidden();
    }
    await morePolls(bank);
    expect(bank.writes).toEqual([]);
  });

  test("again after a time-out, whose outcome is unknown", async ({ rig }) => {
    const bank = await unlockedBank(rig);
    const answer = bank.answer.bind(bank);
    bank.answer = (request) => [answer(request), undefined][Number(request.isWrite)];
    await write(rig.page, CHARGE_OFF);
    await expect(writeLog(rig.page)).toContainText(/unknown/i);
    await expect(
      rig.page
        .getByRole("row", { name: /^Charge MOSFET/ })
        .getByRole("cell")
        .first(),
    ).toHaveText("off");
    await morePolls(bank);
    expect(bank.writes).toHaveLength(1);
  });

  test("across a replug, which withdraws the confirmation and locks", async ({ rig }) => {
    const { page, wire } = rig;
    const bank = await unlockedBank(rig);
    await press(page, CHARGE_OFF);
    await expect(page.getByRole("dialog")).toBeVisible();
    wire.unplug();
    await expect(page.getByRole("dialog")).toBeHidden();
    wire.plug();
    await morePolls(bank);
    await expect(button(page, "Unlock controls")).toBeVisible();
    await expect(button(page, CHARGE_OFF)).toBeHidden();
    expect(bank.writes).toEqual([]);
  });
});
