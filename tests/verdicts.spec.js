import { expect, test } from "./support/fixtures.js";
import { bankOf, logOf, stringOf } from "./support/logs.js";
import { connect, expectVerdict, findings, go, openFile, press } from "./support/steps.js";

test("a live bank is Clear, Act while a discharge MOSFET is off, and Unknown once nothing answers", async ({ rig }) => {
  const bank = await connect(rig, bankOf(3), "pack:3");
  await expectVerdict(rig.page, "clear");
  await expect(findings(rig.page)).toContainText("3 packs: all healthy");
  bank.pack(2).dischargeMosfet = false;
  await expectVerdict(rig.page, "act");
  await expect(findings(rig.page)).toContainText(/Pack 2.*discharge MOSFET/i);
  bank.pack(2).dischargeMosfet = true;
  await expectVerdict(rig.page, "clear");
  bank.packs.length = 0;
  await expectVerdict(rig.page, "unknown");
});

test("a live string is Unknown until its wear is measured, then Clear, and Act when flat", async ({ rig }) => {
  const string = await connect(rig, stringOf(24), "sensor:24");
  await expectVerdict(rig.page, "unknown");
  await press(rig.page, "Survey all resistances");
  await expect(findings(rig.page)).toContainText("Their wear is not known", { timeout: 60_000 });
  await press(rig.page, "Go to the field");
  await press(rig.page, "The blocks are new: take today's resistances");
  await expectVerdict(rig.page, "clear");
  await expect(findings(rig.page)).toContainText("24 blocks: all healthy");
  for (const sensor of string.sensors) sensor.voltageV -= 0.47;
  await expectVerdict(rig.page, "act");
  await expect(findings(rig.page)).toContainText(/empty, at/);
});

test("a pasted log has its verdict, and the worst block leads", async ({ app }) => {
  await go(app, "decode");
  await app.getByLabel("Capture").fill(logOf([stringOf(12)]));
  await expectVerdict(app, "unknown");
  await app.getByLabel("Capture").fill(logOf([stringOf(12, { 3: { voltageV: 2.14 }, 9: { voltageV: 1.85 } })]));
  await expectVerdict(app, "act");
  await expect(app.locator(".verdict-headline")).toContainText("Block 9");
});

test("a long log is given no verdict before its last frame is judged", async ({ app }) => {
  const bank = bankOf(16);
  const log = logOf([bank], 400, (round) => (bank.pack(16).dischargeMosfet = round < 397));
  await app.evaluate(() => {
    globalThis.verdicts = new Set();
    const note = () => globalThis.verdicts.add(document.querySelector("[data-verdict]")?.dataset.verdict);
    new MutationObserver(note).observe(document.body, { subtree: true, attributes: true, childList: true });
  });
  await openFile(app, "long.log", Buffer.from(log));
  await expectVerdict(app, "act");
  expect(await app.evaluate(() => [...globalThis.verdicts].filter(Boolean))).toEqual(["act"]);
});
