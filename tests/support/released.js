// What each release's own page stored.
import { readFileSync } from "node:fs";

export const fixture = (name) => readFileSync(new URL(`../../crates/app/tests/fixtures/${name}`, import.meta.url));

/** Of the first release: three visits to two sites. */
export const RELEASED_STORAGE = JSON.parse(fixture("version-1/storage.json").toString());

/** Puts `storage` into the page's browser as that release would have left it. The page reads it at its next load. */
export function storeAsReleased(page, storage = RELEASED_STORAGE) {
  return page.evaluate(async ({ localStorage: items, visits, segments, documents = [] }) => {
    for (const [key, text] of Object.entries(items)) localStorage.setItem(key, text);
    const put = async (database, stores) => {
      const names = Object.keys(stores);
      const opening = indexedDB.open(database, 1);
      opening.onupgradeneeded = () => names.forEach((name) => opening.result.createObjectStore(name));
      await new Promise((resolve, reject) => Object.assign(opening, { onsuccess: resolve, onerror: reject }));
      const transaction = opening.result.transaction(names, "readwrite");
      names.forEach((name) => stores[name].forEach(([key, value]) => transaction.objectStore(name).put(value, key)));
      await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
      opening.result.close();
    };
    const bytes = (hex) => Uint8Array.from(hex.match(/../g), (pair) => parseInt(pair, 16));
    await put("cellwire.visits", { visits, segments: segments.map(([key, hex]) => [key, bytes(hex)]) });
    const encoded = documents.map(([key, text]) => [key, new TextEncoder().encode(text)]);
    if (documents.length > 0) await put("cellwire.sites", { documents: encoded });
  }, storage);
}
