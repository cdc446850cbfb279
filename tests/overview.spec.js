import { expect, test } from "./support/fixtures.js";
import { bankOf, logOf, stringOf } from "./support/logs.js";
import {
  button,
  connect,
  device,
  devices,
  download,
  findings,
  frameRows,
  go,
  openFile,
  paste,
  press,
} from "./support/steps.js";

const cell = (page, place) => page.locator(`[data-cell='${place}']`);
const link = (scope, name) => scope.getByRole("link", { name, exact: true });
const litField = (page) => page.getByRole("listbox", { name: "Fields" }).getByRole("option", { selected: true });
const rowsOf = (csv) => csv.toString().trimEnd().split("\r\n");

async function open(page, log, route) {
  await openFile(page, "site.log", Buffer.from(log));
  await expect(page.locator("#decode-summary")).toHaveAttribute("data-frames", String(log.split("\n").length));
  await expect(page.getByText("Analysing")).toBeHidden();
  await go(page, route);
}

test("16 packs fit the screen under the verdict, and a click or the keys open a cell", async ({ app }) => {
  await open(app, logOf([bankOf(16, [12, 11, 400])]), "packs");
  await expect(app.locator("[data-cell]")).toHaveCount(256);
  for (const part of [app.locator("[data-verdict=act]"), cell(app, "1/1"), cell(app, "16/16")])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect(app.locator("[data-cell]", { hasText: "▼" })).toHaveAttribute("data-cell", "12/11");
  await expect(device(app, "pack:16")).toContainText(/52\.\d\d V.*-6\.30 A.*80 %.*C✓.*D✓.*discharging/is);

  await cell(app, "3/5").click();
  await expect(app.getByRole("heading", { name: "Pack 3 in detail" })).toBeInViewport();
  await expect(app.locator(".chosen")).toContainText(/Cell 5\s+3\.305 V/);
  await cell(app, "3/5").focus();
  for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await app.keyboard.press(key);
  await expect(cell(app, "4/6")).toHaveAttribute("aria-current", "true");
  await expect(app.getByRole("heading", { name: "Pack 4 in detail" })).toBeVisible();
});

test("240 blocks show as bars with the bad ones named, and their table sorts and filters", async ({ app }) => {
  await open(app, logOf([stringOf(240, { 77: { resistanceUohm: 900 }, 200: { voltageV: 1.95 } })]), "sensors");
  const bars = (name) => app.getByRole("group", { name, exact: true });
  await expect(bars("Resistance").locator(".flag")).toHaveText(/▲#77 0\.900 mΩ/);
  await expect(bars("Voltage").locator(".flag")).toHaveText(/▼#200 1\.950 V/);
  await expect(bars("Temperature")).toBeInViewport();

  const [rows, sorted] = [devices(app, "sensor:"), app.locator("th[aria-sort]")];
  await expect(rows).toHaveCount(240);
  await press(app, "Voltage");
  await expect(sorted).toHaveText("Voltage");
  await expect(sorted).toHaveAttribute("aria-sort", "ascending");
  await expect(rows.first()).toHaveAttribute("data-device", "sensor:200");
  await press(app, "Resistance");
  await app.keyboard.press("Enter");
  await expect(sorted).toHaveAttribute("aria-sort", "descending");
  await expect(rows.first()).toHaveAttribute("data-device", "sensor:77");
  await rows.last().scrollIntoViewIfNeeded();
  await expect(sorted).toBeInViewport();

  await app.getByLabel("Only blocks with findings").check();
  await expect(rows).toHaveText([/Block 77/, /Block 200/]);
  await rows.last().getByText("1.950 V").click();
  await expect(app.locator(".charts h2").first()).toHaveText("Block 200: Voltage");
});

test("a long live table has every block's voltage, and all its cells wherever it is scrolled to", async ({ rig }) => {
  await connect(rig, stringOf(100), "sensor:100");
  const last = device(rig.page, "sensor:100");
  await expect(last.getByRole("cell")).toHaveCount(0);
  await last.scrollIntoViewIfNeeded();
  await expect(last.getByRole("button", { name: "Measure" })).toBeVisible();
  await expect(device(rig.page, "sensor:1")).toHaveText(/Block 1 · 2\.\d+ V/);

  // On a phone the table's own box scrolls.
  await rig.page.setViewportSize({ width: 390, height: 844 });
  await rig.page.locator(".blocks").scrollIntoViewIfNeeded();
  for (const name of ["sensor:1", "sensor:100", "sensor:50"]) {
    await device(rig.page, name).evaluate((row) => (row.closest(".blocks").scrollTop = row.offsetTop - 300));
    await expect(device(rig.page, name).getByRole("cell")).toHaveCount(11, { timeout: 2000 });
  }
});

test("a long live table sorts with each row's own figures, and comes whole after another view", async ({ rig }) => {
  const { page } = rig;
  const string = await connect(rig, stringOf(100, { 70: { voltageV: 1.95 }, 3: { voltageV: 2.4 } }), "sensor:100");
  const rows = devices(page, "sensor:");
  await go(page, "traffic");
  await go(page, "sensors");
  await expect(rows).toHaveCount(100);
  await press(page, "Voltage");
  await expect(page.locator("th[aria-sort]")).toHaveText("Voltage");
  const shown = await rows.evaluateAll((all) => all.map((row) => [row.dataset.device, row.textContent]));
  const read = shown.map(([name, text]) => [Number(name.split(":")[1]), Number(/(\d\.\d+) V/.exec(text)[1])]);
  const volts = (sensor) => Number(sensor.voltageV.toFixed(3));
  const expected = string.sensors.map((sensor) => [sensor.address, volts(sensor)]);
  expect(read).toEqual(expected.sort((one, other) => one[1] - other[1]));
  await rows
    .first()
    .getByText(/1\.950/)
    .click();
  await expect(page.locator(".charts h2").first()).toHaveText("Block 70: Voltage");
});

test("a live table keeps its order while one of its buttons has the focus", async ({ rig }) => {
  const { page } = rig;
  const string = await connect(rig, stringOf(70, { 9: { voltageV: 2.1 } }), "sensor:70");
  await expect(devices(page, "sensor:").filter({ hasText: " V" })).toHaveCount(70);
  await press(page, "Voltage");
  const first = devices(page, "sensor:").first();
  await expect(first).toHaveAttribute("data-device", "sensor:9");
  await first.getByRole("button", { name: "Measure" }).focus();
  // Each step takes a poll of all blocks, and together they outlast the table's pause between orders.
  for (const voltageV of [2.09, 2.08, 2.07]) {
    string.sensors[3].voltageV = voltageV;
    await expect(device(page, "sensor:4")).toContainText(voltageV.toFixed(3));
    await expect(page.locator("tr:focus-within")).toHaveAttribute("data-device", "sensor:9");
  }
  await page.locator("main").focus();
  await expect(first).toHaveAttribute("data-device", "sensor:4");
});

test("a full cabinet's table comes to be sorted, and its views keep their addresses and their history", async ({
  rig,
}) => {
  const { page } = rig;
  const string = stringOf(140);
  for (const sensor of string.sensors) sensor.voltageV = 2.32 - sensor.address / 1000;
  await connect(rig, string, "sensor:140");
  const rows = devices(page, "sensor:");
  await expect(rows.filter({ hasText: " V" })).toHaveCount(140);
  await press(page, "Voltage");
  await expect(page.locator("th[aria-sort]")).toHaveText("Voltage");
  const volts = (await rows.allTextContents()).map((text) => Number(/(\d\.\d+) V/.exec(text)[1]));
  expect(volts).toEqual(volts.toSorted((one, other) => one - other));
  expect(new Set(await rows.evaluateAll((all) => all.map((row) => row.dataset.device))).size).toBe(140);

  await page.getByRole("link", { name: "Traffic" }).click();
  await expect(page).toHaveURL(/#\/traffic$/);
  await expect(frameRows(page).first()).toBeVisible();
  await expect(rows).toHaveCount(0);
  await page.goBack();
  await expect(page).toHaveURL(/#\/sensors$/);
  await expect(rows).toHaveCount(140);
  await expect(page.locator(".frame-list")).toHaveCount(0);
});

test("a live report's map follows the cells, keeps the focus, and ends as a new one would be", async ({ rig }) => {
  const { page } = rig;
  const bank = bankOf(2);
  await connect(rig, bank, "pack:2");
  await go(page, "report");
  const [box, weak] = [page.locator(".sheet .wide:has(.map)"), page.locator(".sheet .map .square.is-act")];
  await expect(box.locator("tbody .square")).toHaveCount(32);
  await expect(weak).toHaveCount(0);
  await box.focus();
  bank.packs[1].cellsMv[10] -= 400;
  await expect(weak).toHaveCount(1, { timeout: 30_000 });
  await expect(box).toBeFocused();
  const followed = await box.locator("tbody").innerHTML();
  await go(page, "packs");
  await expect(box).toHaveCount(0);
  await go(page, "report");
  await expect.poll(() => box.locator("tbody").innerHTML()).toBe(followed);
});

test("a finding leads to its device, its chart and its bytes", async ({ app }) => {
  await open(app, logOf([bankOf(3, [2, 11, 400]), stringOf(8, { 5: { resistanceUohm: 900 } })]), "sensors");
  const finding = (text) => findings(app).locator(".finding", { hasText: text });
  const follow = async (text, name) => {
    await press(app, "Show details");
    await link(finding(text), name).click();
  };
  await follow("Pack 2", "Device");
  await expect(cell(app, "2/11")).toHaveAttribute("aria-current", "true");
  await follow("Block 5", "Device");
  await expect(app.locator(".chosen")).toContainText(/Block 5\s+0\.900 mΩ/);
  await follow("Pack 2", "Chart");
  await expect(app.locator(".readout").first()).toContainText(/10:00:\d\d.*Cell 11: 2\.902 V/);
  await follow("Pack 2", "Frame");
  await expect(litField(app)).toContainText(/Cell 11.*2\.902 V/);
  await expect(app.locator(".byte-pane .lit")).toHaveText("0B56");
  await expect(app.locator(".byte-pane .lit")).toBeInViewport();
});

test("on a live line too, a finding leads to its bytes", async ({ rig }) => {
  const { page } = rig;
  rig.wire.attach(bankOf(2, [2, 11, 400]));
  await press(page, "Connect");
  await link(findings(page), "Frame").click();
  await expect(litField(page)).toContainText(/Cell 11.*2\.902 V/);
  await expect(frameRows(page).and(page.locator("[aria-selected=true]"))).toContainText("Pack 2");
  await expect(button(page, "Resume")).toBeVisible();
});

test("charts are added from a value or a search, stay, name their lines, export, and lead to frames", async ({
  app,
}) => {
  await open(app, logOf([bankOf(3)]), "packs");
  await press(app, "24.1 °C");
  const [titles, search] = [app.locator(".charts h2"), app.getByLabel("Add a chart")];
  await expect(titles.first()).toHaveText("Pack 1: Temperature");
  const count = await titles.count();
  await search.fill("pack 3 cell 7");
  for (const key of ["ArrowDown", "ArrowUp"]) await search.press(key);
  await expect(titles).toHaveCount(count);
  await search.press("Enter");
  await go(app, "packs");
  await go(app, "trends");
  await expect(titles).toHaveCount(count + 1);
  await expect(titles.first()).toHaveText("Pack 3: Cell voltages");

  const plot = app.locator(".plot").first();
  await expect(plot.locator(".named")).toHaveText("Cell 7");
  await plot.press("ArrowDown");
  await expect(plot.locator(".overlay .named")).toHaveText("Cell 8: 3.301 V");
  const rows = rowsOf(await download(app, "Export CSV"));
  expect(rows.filter((row) => row.endsWith("Pack 3: Cell voltages,Cell 8,3.301,V,0"))).toHaveLength(4);

  await plot.click({ position: { x: 80, y: 14 } });
  await expect(app.locator(".inspector")).toContainText("Frame 10");
  await expect(litField(app)).toContainText(/Cell \d+.*3\.30\d V/);
});

test("Problems only has the frames that report a trip, and one pasted frame opens by itself", async ({ app }) => {
  const bank = bankOf(2);
  await open(
    app,
    logOf([bank], 3, (round) => (bank.pack(2).protection = [round === 1 ? 0x02 : 0, 0])),
    "decode",
  );
  await app.getByLabel("Problems only").check();
  await expect(frameRows(app)).toHaveText([/Pack 2.*Cell under-voltage protection.*alarm/]);
  await paste(app, "EB 90 04 60 45 30 00 00 D9 16", 1);
  await expect(app.getByRole("listbox", { name: "Fields" })).toContainText("12.357 V");
});

test("the report leads with the owner's page, has the nameplate, and exports readings and findings", async ({
  app,
}) => {
  await open(app, logOf([bankOf(2, [2, 11, 400]), stringOf(8)]), "report");
  await app.getByLabel("Site").fill("=Hill, east");
  await app.locator("summary", { hasText: "Nameplates" }).click();
  for (const [label, text] of Object.entries({ Maker: "Acme", "Rated Ah": "100,5 Ah", "Date installed": "2021-04" })) {
    await app.getByLabel(label).fill(text);
    await app.keyboard.press("Enter");
  }
  const sheet = app.locator(".sheet");
  await expect(sheet.getByRole("row", { name: /Pack 2 Acme/ })).toContainText(/100\.50 Ah\s*2021-04/);
  await expect(sheet).toContainText(/Act.*What to do.*cell 11.*Since the last visit.*▼.*Signature.*Annex.*Findings/s);

  const rows = rowsOf(await download(app, "Export readings"));
  expect(rows).toHaveLength(1 + 2 * 16 + 8 + 1);
  expect(rows[27]).toMatch(/^"'=Hill, east",1,pack:2,,11,2\.902,.*,act,"?Pack 2: cell 11/);
  expect(rows[33]).toContain("sensor:1,,,2.247,");
  expect(rows[41]).toContain(",monitor,");
  const exported = JSON.parse(await download(app, "Export findings"));
  expect(exported).toMatchObject({ format: "cellwire-findings", version: 1, verdict: "act" });
  expect(exported.findings[0]).toMatchObject({ level: "act", active: true, device: "pack:2", line: 1, cell: 11 });
});
