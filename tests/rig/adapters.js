import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Wire } from "./wire.js";

const LD_PRELOAD = "libumockdev-preload.so.0";

/** Each has its own product id, which is all that the stand-in for the chooser can tell them apart by. */
export const IDENTITIES = [0x6001, 0x6015, 0x6014, 0x6010].map((product_id, index) => ({
  name: "Virtual",
  vendor_id: 0x0403,
  product_id,
  serial_number: `RIG${index + 1}`,
}));

/** Plugs in `count` adapters. A browser started with `env` sees them, and no real port. */
export async function startAdapters(count) {
  const identities = IDENTITIES.slice(0, count);
  const child = spawn(fileURLToPath(new URL("adapters.py", import.meta.url)), [JSON.stringify(identities)], {
    env: { ...process.env, LD_PRELOAD },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const send = (order) => child.stdin.writable && child.stdin.write(`${JSON.stringify(order)}\n`);
  const wires = identities.map((_, adapter) => new Wire((order) => send({ ...order, adapter })));
  const root = await new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", (code) => reject(new Error(`adapters.py exited with ${code}`)));
    createInterface(child.stdout).on("line", (line) => {
      const message = JSON.parse(line);
      if (message.root) resolve(message.root);
      else wires[message.adapter].receive(message);
    });
  });
  return {
    wires,
    env: { ...process.env, LD_PRELOAD, UMOCKDEV_DIR: root },
    stop() {
      for (const wire of wires) wire.close();
      child.stdin.end();
    },
  };
}
