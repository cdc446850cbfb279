import { expect, test } from "./support/fixtures.js";
import { bankOf, logOf, stringOf } from "./support/logs.js";
import { download, expectVerdict, findings, go, openFile, press } from "./support/steps.js";

/** 12 V blocks on float. */
function blocks(count, odd = {}) {
  const string = stringOf(count);
  for (const sensor of string.sensors) {
    Object.assign(
      sensor,
      { voltageV: sensor.voltageV + 11.25, resistanceUohm: sensor.resistanceUohm + 3600 },
      odd[sensor.address],
    );
  }
  return string;
}

function resting(bank) {
  for (const pack of bank.packs) pack.currentA = 0;
  return bank;
}

async function describe(page, mock, fields) {
  await openFile(page, "site.log", Buffer.from(logOf([mock])));
  await expect(page.locator("#decode-summary")).toHaveAttribute("data-frames", /\d/);
  await go(page, "site");
  for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).first().fill(text);
}

test("an Unknown leads to its field, a bad entry loses nothing, and the log can be filed", async ({ app }) => {
  await describe(app, blocks(4), {});
  await go(app, "sensors");
  await expectVerdict(app, "unknown");
  await press(app, "Go to the field");
  const reference = app.getByLabel("Reference resistance");
  await expect(reference).toBeFocused();
  await app.keyboard.type("238 S");
  await expectVerdict(app, "clear");
  await reference.blur();
  await reference.fill("");
  await reference.pressSequentially("2 V");
  await expect(reference).toHaveAttribute("aria-invalid", "true");
  await expectVerdict(app, "clear");
  await reference.fill("2,5");
  await expectVerdict(app, "act");
  const { order } = JSON.parse(await go(app, "report").then(() => download(app, "Export findings")));
  expect(order).toMatchObject([{ line: 1, what: "string", count: 1 }]);

  await go(app, "site");
  await app.getByLabel("Site", { exact: true }).fill("Quarry");
  await press(app, "File as a visit");
  await go(app, "visits");
  await expect(app.locator("main")).toContainText(/Quarry.*worn as a whole/s);
});

test("the backup time stands beside the verdict, and in the export", async ({ app }) => {
  await describe(app, resting(bankOf(4)), { "Site load": "45", "Backup needed": "12" });
  await expect(findings(app)).toContainText(/Holds [\d.]+ to [\d.]+ h at 45 A; 12 h are needed/);
  await expectVerdict(app, "act");
  await press(app, "How it is calculated");
  await expect(findings(app)).toContainText(/Pack 4: .* reported/);
  await go(app, "report");
  const exported = JSON.parse(await download(app, "Export findings"));
  expect(exported).toMatchObject({
    backup: [{ line: 1, load_a: 45, needed_h: 12 }],
    order: [],
    next_visit: "2026-03-08",
  });
});

test("a finding has a claim sheet, and can be closed and opened again", async ({ app }) => {
  await describe(app, blocks(4, { 3: { resistanceUohm: 9000 } }), { "Reference resistance": "4.2" });
  await expectVerdict(app, "act");
  await press(app, "Show details");
  expect((await download(app, "Claim sheet")).toString()).toMatch(/Claim sheet: Block 3.*EB 90 03/s);
  await press(app, "Close with a reason…");
  await app.getByLabel("Reason").fill("Loose lead");
  await press(app, "Close the finding");
  await expect(findings(app)).toContainText("Closed by the technician: Loose lead");
  await press(app, "Reopen");
  await expectVerdict(app, "act");
});

const LEAD = { "Rated capacity": "100", "Reference resistance": "4.1", Installed: "2024-05" };
const bad = (resistanceUohm) => ({ resistanceUohm });
const SITES = {
  "a bank": [() => resting(bankOf(4, [3, 11, 142])), { "Site load": "45", "Backup needed": "8" }],
  "two strings": [
    () => blocks(8, { 7: bad(5800) }),
    { ...LEAD, "Strings in parallel": "2", "Site load": "20", "Backup needed": "8" },
  ],
  "a UPS": [
    () => blocks(40, { 7: bad(5800), 21: bad(5400) }),
    { ...LEAD, "Site load": "40 kW", "Backup needed": "30 min" },
  ],
};

for (const [name, [mock, fields]] of Object.entries(SITES)) {
  test(`the owner's page of ${name} is one sheet of A4 or Letter, in either language`, async ({ app }) => {
    await describe(app, mock(), fields);
    await go(app, "report");
    const paperwork = {
      Customer: "Northern Grid",
      Company: "Cell Care",
      "Job number": "4711",
      Notes: "Door seal torn.\nKey is at the farm.",
    };
    for (const [label, text] of Object.entries(paperwork)) await app.getByLabel(label).fill(text);
    await app.getByText("Visual checks", { exact: true }).click();
    await app.getByLabel("Corrosion").selectOption({ label: "failed" });
    await app.getByLabel("With the annex").uncheck();
    for (const [language, word] of [
      ["English", "Corrosion: failed"],
      ["中文", "后备时间"],
    ]) {
      await app.getByLabel("The report is in").selectOption({ label: language });
      await expect(app.locator(".sheet")).toContainText(word);
      for (const format of ["A4", "Letter"]) {
        const pdf = await app.pdf({ format, path: test.info().outputPath(`${language}-${format}.pdf`) });
        expect(pdf.toString("latin1").match(/\/Type \/Page\b/g), `${language}, ${format}`).toHaveLength(1);
      }
    }
  });
}
