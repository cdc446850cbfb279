// What the first release's own page stored: three visits to two sites.
import { readFileSync } from "node:fs";

export const fixture = (name) => readFileSync(new URL(`../../crates/app/tests/fixtures/${name}`, import.meta.url));

export const RELEASED_STORAGE = JSON.parse(fixture("version-1/storage.json").toString());

/** Puts `storage` into the page's browser as that release would have left it. The page reads it at its next load. */
export function storeAsReleased(page, storage = RELEASED_STORAGE) {
  return page.evaluate(async ({ localStorage: items, visits, segments }) => {
    for (const [key, text] of Object.entries(items)) localStorage.setItem(key, text);
    const opening = indexedDB.open("cellwire.visits", 1);
    opening.onupgradeneeded = () => ["visits", "segments"].forEach((name) => opening.result.createObjectStore(name));
    await new Promise((resolve, reject) => Object.assign(opening, { onsuccess: resolve, onerror: reject }));
    const transaction = opening.result.transaction(["visits", "segments"], "readwrite");
    const bytes = (hex) => Uint8Array.from(hex.match(/../g), (pair) => parseInt(pair, 16));
    for (const [key, row] of visits) transaction.objectStore("visits").put(row, key);
    for (const [key, hex] of segments) transaction.objectStore("segments").put(bytes(hex), key);
    await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
    opening.result.close();
  }, storage);
}
