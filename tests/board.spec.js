import { LAYOUTS, PowerBoard } from "./devices/power-board.js";
import { expect, test } from "./support/fixtures.js";
import { connect, device, press, write } from "./support/steps.js";

for (const layout of LAYOUTS) {
  test(`reports in the layout "${layout}", with debug text between them`, async ({ rig }) => {
    const { page } = rig;
    const board = await connect(rig, new PowerBoard({ layout, debugText: "adc <b>ok</b>\r\n" }), "board");
    await expect(device(page, "board")).toContainText(/Link up.*Charging.*15\.872 V.*0\.850 A.*28\.35 °C.*75 %/s);
    await expect(page.getByRole("row", { name: /Channel 2 / })).toContainText("3000");
    await expect(page.getByRole("group", { name: "Debug text" })).toContainText("adc <b>ok</b>");
    expect(await rig.wire.baud()).toBe(115200);
    expect(board.writes).toEqual([]);
  });
}

test("where no reports come the gauge is polled, and FFFF is a failed read", async ({ rig }) => {
  await connect(rig, new PowerBoard({ reports: "none", gauge: { deciKelvin: 0xffff } }), "board");
  await expect(device(rig.page, "board")).toContainText(/15\.872 V.*Temperature\s+failed read.*75 %/s);
});

test("on the line between the controllers nothing is sent, and a channel can be scaled", async ({ rig }) => {
  const { page, wire } = rig;
  wire.attach(new PowerBoard({ reports: "controller-link", periodMs: 100 }));
  await press(page, "Connect");
  await page.getByText("Name and scale the channels").click();
  for (const [part, text] of Object.entries({ Name: "Bus", "One count is": "0,005", Unit: "V" })) {
    await page.getByLabel(`Channel 1: ${part}`).fill(text);
    await page.keyboard.press("Enter");
  }
  await expect(page.getByRole("row", { name: /^Bus/ })).toHaveText(/2400\s+12\.000 V/);
  expect(wire.sent).toEqual([]);
});

test("the rails and the boot notice, byte for byte", async ({ rig }) => {
  const { page } = rig;
  const board = await connect(rig, new PowerBoard(), "board");
  const rail = page.getByRole("row", { name: /^Rail 4/ }).getByRole("cell");
  await press(page, "Unlock controls");
  expect((await write(page, "Switch rail 4 off")).typedWord).toBeDefined();
  await expect(rail.nth(1)).toHaveText("off");
  await write(page, "Switch rail 4 on");
  await expect(rail.nth(1)).toHaveText("on");
  await write(page, "Send the boot-complete notice");
  await expect.poll(() => board.writes.map(({ hex }) => hex)).toEqual(["AA55020400FF", "AA55020401FF", "AA55100000FF"]);
});
