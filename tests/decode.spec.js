import { closeSync, ftruncateSync, openSync } from "node:fs";
import { PaceBank } from "./devices/pace-bank.js";
import { expect, test } from "./support/fixtures.js";
import { button, connect, device, download, frameRows, go, openFile, paste, press } from "./support/steps.js";

// The makers' own examples.
const ASK = "EB 90 04 60 00 00 00 00 64 16";
const VOLTAGE = "EB 90 04 60 45 30 00 00 D9 16";
const TEMPERATURE = "EB 90 04 61 41 01 00 00 A7 16";
const MONITOR = "EB 90 F1 01 82 26 00 00 9A 16";
const DAMAGED = VOLTAGE.replace("45", "46");
const LOWER_VOLTAGE = "EB 90 04 60 44 30 00 00 D8 16";

const summary = (page) => page.locator("#decode-summary");

test("a paste of all three families fills the list, the views and the export", async ({ app }) => {
  const log = [
    `[10:00:01.000] TX: ${ASK}`,
    `[10:00:01.025] RX: ${VOLTAGE}`,
    DAMAGED,
    "~250046900000FDA6",
    "55 aa 06 2e 20 ff",
  ];
  await paste(app, log.join("\n"), 5);
  await expect(frameRows(app).nth(1)).toHaveText(/10:00:01\.025.*Block 4.*12\.357 V/);
  await expect(frameRows(app).nth(2)).toContainText("Sum is D9, expected DA");

  const exported = JSON.parse(await download(app, "Export JSON"));
  expect(exported).toMatchObject({ format: "cellwire-decode", version: 1 });
  expect(exported.frames).toMatchObject([
    { protocol: "eb90", ok: true, readings: [] },
    { hex: VOLTAGE.replaceAll(" ", ""), problem: null, readings: [{ device: "sensor:4", voltage_v: 12.357 }] },
    { ok: false, readings: [] },
    { protocol: "ydt1363", ok: true },
    { protocol: "board", readings: [{ device: "board", voltage_v: 11.808 }] },
  ]);
  await go(app, "board");
  await expect(device(app, "board")).toContainText("11.808 V");
  await expect(app.getByText("Capture, not live")).toBeVisible();
});

test("a file dropped on any view is decoded", async ({ app }) => {
  const dataTransfer = await app.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "site.log"));
    return data;
  }, `${VOLTAGE}\r\n${MONITOR}\r\n`);
  await app.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await expect(summary(app)).toHaveAttribute("data-frames", "2");
  await expect(app.getByText("site.log")).toBeVisible();
});

test("a field lights its bytes and a byte its field, by pointer and by keyboard", async ({ app }) => {
  await paste(app, VOLTAGE, 1);
  await frameRows(app).click();
  const [tree, bytes] = [app.getByRole("listbox", { name: "Fields" }), app.getByRole("group", { name: "Bytes" })];
  const [litField, litBytes] = [tree.getByRole("option", { selected: true }), bytes.locator(".lit")];
  await tree.getByRole("option", { name: /12357 × 0\.001 V 12\.357 V/ }).hover();
  await expect(litBytes).toHaveText(/^45 30 00/);
  await bytes.getByText("D9").hover();
  await expect(litField).toContainText("Sum");

  await tree.press("Home");
  await tree.press("ArrowDown");
  await expect(litField).toContainText("Address");
  await expect(litBytes).toHaveText("04");
  await bytes.press("ArrowRight");
  await expect(litField).toContainText("Command");
});

test("a damaged frame's fields are marked as unverified", async ({ app }) => {
  await paste(app, DAMAGED, 1);
  await frameRows(app).click();
  await expect(app.getByRole("listbox", { name: "Unverified fields" })).toContainText("12.358 V (?)");
  await go(app, "sensors");
  await expect(app.getByText("No block sensors yet")).toBeVisible();
});

test("the views stand at the selected frame, and step through the capture", async ({ app }) => {
  await paste(app, [VOLTAGE, TEMPERATURE, LOWER_VOLTAGE].join("\n"), 3);
  await frameRows(app).first().click();
  await go(app, "sensors");
  const block = device(app, "sensor:4");
  await expect(block).toContainText(/12\.357 V.*not read/s);
  await press(app, "Next frame");
  await expect(block).toContainText(/12\.357 V.*32\.1 °C/s);
  await press(app, "To the end");
  await expect(block).toContainText("12.356 V");
});

test("filters and search narrow a long list, of which few rows exist", async ({ app }) => {
  await openFile(app, "long.txt", Buffer.from(`${`${ASK}\n${VOLTAGE}\n`.repeat(50_000)}${DAMAGED}\n${MONITOR}\n`));
  await expect(summary(app)).toHaveAttribute("data-frames", "100002");
  await expect(frameRows(app)).toHaveCount(18);
  await app.getByRole("listbox", { name: "Frames" }).press("End");
  await expect(frameRows(app).last()).toContainText(/100002.*98\.58 V/);

  await app.getByLabel("Problems only").check();
  await expect(frameRows(app)).toHaveText([/100001/]);
  await app.getByLabel("Problems only").uncheck();
  await app.getByLabel("Device").selectOption("String monitor");
  await expect(frameRows(app)).toHaveText([/100002/]);
  await app.getByLabel("Device").selectOption("All");
  await app.getByLabel("Search").fill("12.357");
  await expect(app.getByText("50000 of 100002 frames")).toBeVisible();
});

test("what is no capture of ours is named", async ({ app }) => {
  await paste(app, "01 03 00 00 00 0A C5 CD\n01 03 00 00 00 01 84 0A", 2);
  await expect(summary(app)).toContainText("Modbus");
});

test("a paste over 20 MB is refused", async ({ app }) => {
  await go(app, "decode");
  await app.getByLabel("Capture").evaluate((area) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "00 ".repeat(7_400_000));
    area.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await expect(summary(app)).toContainText("the limit is 20 MB");
  await expect(button(app, "Export JSON")).toBeDisabled();
});

test("a file over 512 MB is refused", async ({ app }, testInfo) => {
  const path = testInfo.outputPath("sparse.bin");
  const file = openSync(path, "w");
  ftruncateSync(file, 513 << 20);
  closeSync(file);
  await go(app, "decode");
  await app.getByLabel("Open file").setInputFiles(path);
  await expect(summary(app)).toContainText("the limit is 512 MB");
  await expect(summary(app)).not.toHaveAttribute("data-frames");
});

test("the composer needs no port, and copies in three notations", async ({ app, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await go(app, "decode");
  await app.getByText("Compose a command").click();
  await app.getByLabel("Protocol").selectOption({ index: 7 });
  await app.getByLabel("Command to compose").selectOption("60H Voltage");
  await app.getByLabel("Address").fill("4");
  await expect(app.getByRole("group", { name: "Bytes" })).toHaveText(ASK);
  const notations = { hex: ASK, text: "\\xEB\\x90\\x04\\x60", "C array": "{ 0xEB, 0x90, 0x04, 0x60," };
  for (const [name, start] of Object.entries(notations)) {
    await press(app, `Copy as ${name}`);
    await expect.poll(() => app.evaluate(() => navigator.clipboard.readText())).toContain(start);
  }
  await app.getByLabel("Command to compose").selectOption("61H Temperature");
  await expect(app.getByLabel("Address")).toHaveValue("4");
  await app.getByLabel("Address").fill("300");
  await expect(app.getByText(/Address.*25\d/)).toBeVisible();
});

test("traffic lists a live line, pauses, and sends a composed read but no write", async ({ rig }) => {
  const { page } = rig;
  const bank = await connect(rig, new PaceBank(), "pack:1");
  await go(page, "traffic");
  await frameRows(page).filter({ hasText: "reply" }).last().click();
  await expect(page.getByText(/\d+ ms after its request/)).toBeVisible();
  await press(page, "Resume");

  await page.getByText("Compose a command").click();
  const asked = () => bank.requests.filter(({ code }) => code === 0xa6).length;
  const before = asked();
  await page.getByLabel("Command to compose").selectOption("A6H Capacity");
  await press(page, "Send on Line 1");
  await expect.poll(asked).toBeGreaterThan(before);
  await expect(page.locator(".composer .reply")).toContainText(/Reply.*Ah/s);
  await page.getByLabel("Command to compose").selectOption("9AH Charge MOSFET");
  await expect(button(page, "Send on Line 1")).toBeDisabled();
  expect(bank.writes).toEqual([]);
});
