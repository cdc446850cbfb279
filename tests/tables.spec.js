import { expect, test } from "./support/fixtures.js";
import { device, expectVerdict, frameRows, go, openFile, paste } from "./support/steps.js";

const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index + 1)).join("\n");

test("a survey pasted from a spreadsheet is judged, and a finding leads to its row", async ({ app }) => {
  const survey = rows(8, (block) => `${block}\t13,5${block}\t${block === 5 ? "8,0" : "4,0"}`);
  await paste(app, `Block\tVoltage (V)\tResistance (mΩ)\n${survey}`, 8);
  await expectVerdict(app, "act");
  await go(app, "sensors");
  await expect(device(app, "sensor:5")).toContainText("13.550");
  await app.getByRole("link", { name: "Frame", exact: true }).first().click();
  await expect(frameRows(app).and(app.locator("[aria-selected='true']"))).toContainText("Block 5");
});

test("what a table leaves in doubt is asked, and the columns' answers outlast a reload", async ({ app }) => {
  const log = rows(4, (minute) => `03/04/2025 10:0${minute},20,3.301,3.302,3.303,3.304`);
  const file = Buffer.from(`Time,Current (A),Cell 1,Cell 2,Cell 3,Cell 4\n${log}`);
  await openFile(app, "log.csv", file);
  await app.getByLabel("The date means").selectOption({ label: "2025-04-03" });
  await app.getByLabel("On charge, the current is").selectOption({ label: "negative" });
  await expect(frameRows(app).first()).toContainText("| 20 |");

  await app.reload();
  await openFile(app, "next.csv", file);
  await go(app, "packs");
  await expect(device(app, "pack:1")).toContainText("-20");
});
