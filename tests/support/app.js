// The built app, from disk and from a web host.
import { once } from "node:events";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import sirv from "sirv";

export const DIST = resolve(import.meta.dirname, "../..", process.env.CELLWIRE_DIST ?? "dist");
export const APP_FILE = join(DIST, "index.html");
export const APP_URL = pathToFileURL(APP_FILE).href;

/** Serves `folder` on localhost. After `stop()` the app is offline. */
export async function serveFolder(folder) {
  const server = createServer(sirv(folder, { dev: true })).listen(0, "localhost");
  await once(server, "listening");
  return {
    url: `http://localhost:${server.address().port}/`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
