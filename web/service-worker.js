// Keeps the hosted app working offline. A newer version waits until the user asks for it, or all tabs have closed.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const FILES = ["index.html", "manifest.webmanifest", "icon.svg"];
// One host may carry the app in several folders.
const CACHE_PREFIX = `cellwire ${scope} `;
const CACHE = CACHE_PREFIX + BUILD_HASH;

async function cacheFiles() {
  const cache = await caches.open(CACHE);
  for (const file of FILES) {
    const response = await fetch(file, { cache: "reload" });
    if (!response.ok) throw new Error(`${file}: HTTP ${response.status}`);
    // Some hosts redirect index.html to its folder, and a navigation refuses a redirected response.
    await cache.put(file, new Response(response.body, response));
  }
}

async function dropOlderCaches() {
  for (const name of await caches.keys()) {
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name);
  }
}

worker.addEventListener("install", (event) => event.waitUntil(cacheFiles()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderCaches()));
worker.addEventListener("message", (event) => event.data === "activate" && worker.skipWaiting());
worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const url = origin + pathname;
  const file = url === scope ? "index.html" : FILES.find((name) => url === scope + name);
  if (file) event.respondWith(caches.match(file, { cacheName: CACHE }).then((hit) => hit ?? fetch(event.request)));
});
