// Serves a built app on localhost: node scripts/serve.js FOLDER PORT
import { createServer } from "node:http";
import { resolve } from "node:path";
import sirv from "sirv";

const [folder, port] = process.argv.slice(2);
const server = createServer(sirv(folder, { dev: true }));

server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  if (error.code !== "EADDRINUSE") throw error;
  console.log(`Port ${port} is taken, so another is used.`);
  server.listen(0, "localhost");
});
server.on("listening", () => {
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`The whole app is this file: ${resolve(folder, "index.html")}`);
  console.log(`It is served at http://localhost:${address.port}/ until you press Ctrl+C.`);
});
server.listen(Number(port), "localhost");
