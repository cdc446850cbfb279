// The time and the memory that it takes to back up 500 MB of recordings, and to restore them on another laptop.
import { statSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";

import { inTemporaryFolder, memoryOf, requireAtMost, withRig } from "./support.js";

const RECORDINGS = 10;
const MB_EACH = Number(process.env.BACKUP_MB ?? 500) / RECORDINGS;
const TIMEOUT = { timeout: 1_800_000 };

/** The records of one block: 1,000 sensors' replies, whose voltages scatter as on float. docs/recordings.md has the format. */
function body() {
  const record = (/** @type {number} */ index) => {
    const mv = 13_500 + Math.floor(Math.random() * 64);
    const content = [(index % 240) + 1, 0x60, mv & 0xff, mv >> 8, 0, 0];
    return [2, 0, 20, 10, 0xeb, 0x90, ...content, content.reduce((sum, byte) => sum + byte) & 0xff, 0x16];
  };
  return [0, 0, 0, 0, ...Array.from({ length: 1000 }, (_, index) => record(index)).flat()];
}

/** @param {number} started @param {Buffer} records @returns {Buffer} the heads of all blocks of one recording */
function heads(started, records) {
  const head = (/** @type {number} */ index) => {
    const bytes = Buffer.concat([Buffer.from([0xc3, 0x1a, 0x43, 0x57]), Buffer.alloc(32)]);
    bytes.writeBigInt64LE(BigInt(started), 8);
    bytes.writeBigInt64LE(BigInt(index * records.length), 16);
    bytes.writeUInt32LE(records.length, 24);
    bytes.writeUInt32LE(crc32(records), 28);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, 32)), 32);
    return bytes;
  };
  return Buffer.concat(Array.from({ length: Math.ceil((MB_EACH * 1e6) / records.length) }, (_, index) => head(index)));
}

/** In the page. Each block is a segment. @param {{started: number, records: number[], heads: number[]}} recording */
async function store({ started, records, heads }) {
  const write = async (/** @type {string} */ name, /** @type {(stores: IDBTransaction) => void} */ fill) => {
    const opening = indexedDB.open(name);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction(opening.result.objectStoreNames, "readwrite");
    fill(transaction);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  };
  const id = `${started}-a`;
  await write("cellwire.visits", (stores) => {
    let size = 0;
    const segment = new Uint8Array([...heads.slice(0, 36), ...records]);
    for (let at = 0; at < heads.length; at += 36, size += segment.length) {
      segment.set(heads.slice(at, at + 36));
      stores.objectStore("segments").put(segment, [id, size]);
    }
    stores.objectStore("visits").put(JSON.stringify({ id, started, updated: started + 1, name: "", size }), id);
  });
  const visit = { version: 1, id, started_ms: started, until_ms: started + 1, verdict: "clear" };
  await write("cellwire.sites", (stores) => stores.objectStore("documents").put(JSON.stringify(visit), `visit/${id}`));
}

/** @param {string} name @param {import("./support.js").Rig} rig @param {() => Promise<unknown>} work */
async function measure(name, rig, work) {
  const memory = await memoryOf(rig);
  const [before, start] = [memory().now, performance.now()];
  await work();
  console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  requireAtMost(`${name}, extra MB`, Math.round(memory().peak - before), 300);
}

await inTemporaryFolder(async (folder) => {
  const path = join(folder, "backup.zip");
  await withRig({}, async (rig) => {
    const { page } = rig;
    await page.locator("nav a[href='#/visits']").click();
    await page.getByText("None yet.").waitFor();
    for (let number = 0; number < RECORDINGS; number++) {
      const [started, records] = [Date.UTC(2026, 0, number + 1), body()];
      await page.evaluate(store, { started, records, heads: [...heads(started, Buffer.from(records))] });
    }
    await page.reload();
    await page.getByText(`${RECORDINGS} visits`).waitFor();
    await measure("backup", rig, async () => {
      const saved = page.waitForEvent("download", TIMEOUT);
      await page.getByRole("button", { name: "Back up everything" }).click();
      await (await saved).saveAs(path);
    });
    console.log(
      `${RECORDINGS * MB_EACH} MB of recordings are ${(statSync(path).size / 1e6).toFixed(0)} MB in the backup`,
    );
  });
  await withRig({}, async (rig) => {
    await rig.page.locator("nav a[href='#/visits']").click();
    await measure("restore", rig, async () => {
      await rig.page.getByLabel("Restore").setInputFiles(path);
      await rig.page.getByText(`New recordings: ${RECORDINGS}.`).waitFor(TIMEOUT);
    });
  });
});
