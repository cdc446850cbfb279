// From loading #/visits until 10,000 stored visits of 1,000 sites are listed, against the same with nothing stored.
import { storeAsReleased } from "../tests/support/released.js";
import { median, ratio, requireAtMost, withRig } from "./support.js";

const SITES = 1000;
const VISITS_A_SITE = 10;
const DAY_MS = 86_400_000;
const ROUNDS = [
  { name: "4 packs a site", packs: 4, blocks: 0 },
  { name: "4 packs and 24 blocks a site", packs: 4, blocks: 24 },
];

/** @param {number} count */
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** A visit's stored document. @param {number} site @param {number} number @param {typeof ROUNDS[0]} size */
function visit(site, number, { packs, blocks }) {
  const started = Date.UTC(2021, 0, 1) + (number * 182 - site / 10) * DAY_MS;
  const bank = upTo(packs).map((at) => ({
    traits: { device: `pack:${at}`, serial: `BMS-${site}-${at}`, cells: 16, design_mah: 100_000, cycles: number * 30 },
    figure: { device: `pack:${at}`, full_mah: 100_000 - number * at * 130 },
  }));
  const string = upTo(blocks).map((at) => ({
    traits: { device: `sensor:${at}`, serial: String(site * 1000 + at), cells: 1 },
    figure: { device: `sensor:${at}`, resistance_uohm: 500 + number * (at % 40) },
  }));
  const lines = [bank, string]
    .filter((all) => all.length > 0)
    .map((all, line) => ({
      ...{ line, bay: 1, figures: all.map(({ figure }) => figure) },
      identity: { heard_ms: started, devices: all.map(({ traits }) => traits) },
    }));
  const devices = lines.flatMap(({ line, figures }) => figures.map((it) => [line, it.device, "9".repeat(19), 1000]));
  return {
    ...{ id: `${started}-${site}`, edited_ms: started, started_ms: started, until_ms: started + 600_000, lines },
    ...{ version: 1, site: `s${site}` },
    ...{ verdict: ["clear", "watch", "act"][site % 3], headline: ["Pack 3: cell 11 is 142 mV low", "电池组 3"] },
    profile: { site: `Site ${site}`, labels: { "pack:1": "Top shelf" } },
    baseline: { version: 1, name: "", time_ms: started, devices, behind: [], float_ma: [] },
  };
}

/** The row of its recording. @param {{id: string, started_ms: number, until_ms: number}} visit */
const row = ({ id, started_ms: started, until_ms: updated }) => [
  id,
  JSON.stringify({ id, started, updated, name: "", is_demo: false, size: 0 }),
];

/** In the page, which has made the database. @param {string[][]} documents each with its key */
async function storeDocuments(documents) {
  const opening = indexedDB.open("cellwire.sites");
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction("documents", "readwrite");
  for (const [key, text] of documents) transaction.objectStore("documents").put(new TextEncoder().encode(text), key);
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}

/** The median time in ms from the start of a load until `text` is on the page so often. */
async function timeToList(/** @type {import("./support.js").Page} */ page, /** @type {string} */ text, count = 1) {
  const times = [];
  while (times.length < 5) {
    await page.reload({ waitUntil: "commit" });
    const isListed = ([text, count]) =>
      document.querySelector("main")?.textContent.split(text).length > count && performance.now();
    times.push(await (await page.waitForFunction(isListed, [text, count], { timeout: 120_000 })).jsonValue());
  }
  return median(times);
}

for (const size of ROUNDS) {
  await withRig({}, async ({ page }) => {
    await page.locator("nav a[href='#/visits']").click();
    const empty = await timeToList(page, "None yet.");
    const rows = [];
    for (const site of upTo(SITES)) {
      const visits = upTo(VISITS_A_SITE).map((number) => visit(site, number, size));
      const documents = [{ version: 1, id: visits[0].site, profile: visits[0].profile }, ...visits];
      await page.evaluate(
        storeDocuments,
        documents.map((it, index) => [`${index ? "visit" : "site"}/${it.id}`, JSON.stringify(it)]),
      );
      rows.push(...visits.map(row));
    }
    await storeAsReleased(page, { localStorage: {}, visits: rows, segments: [] });
    const full = await timeToList(page, `${VISITS_A_SITE} visits`, SITES);
    const figures = `${full.toFixed(0)} ms, ${ratio(full, empty)} the ${empty.toFixed(0)} ms of an empty round`;
    console.log(`${rows.length} visits of ${SITES} sites, ${size.name}: ${figures}`);
    requireAtMost("ms to the table", Math.round(full), 2000);
  });
}
