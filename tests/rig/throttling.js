// Playwright hides what happens to a background tab twice over: by its launch flags, and by making every page
// believe that it is in front. So this starts Chromium itself, and turns that one order of Playwright's round.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "@playwright/test";

const FLAGS = [
  "--headless",
  "--remote-debugging-pipe",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--window-size=1366,768",
  ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
];

/** DevTools messages are JSON, each ended by a NUL. */
function pipeTransport(child) {
  const [, , , toBrowser, fromBrowser] = child.stdio;
  const transport = {
    send(message) {
      if (message.method === "Emulation.setFocusEmulationEnabled") message.params.enabled = false;
      toBrowser.write(`${JSON.stringify(message)}\0`);
    },
    // Chromium quits when its pipe closes.
    close: () => toBrowser.end(),
  };
  let pending = "";
  fromBrowser.setEncoding("utf8").on("data", (text) => {
    const messages = (pending + text).split("\0");
    pending = messages.pop();
    for (const message of messages) setImmediate(() => transport.onmessage?.(JSON.parse(message)));
  });
  for (const pipe of [toBrowser, fromBrowser]) pipe.on("error", () => child.kill());
  child.on("exit", () => transport.onclose?.());
  return transport;
}

export async function launchThrottling(profile, { executablePath, args, env, timeout }) {
  const child = spawn(executablePath, [...FLAGS, ...args, `--user-data-dir=${profile}`, "about:blank"], {
    env,
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  await once(child, "spawn");
  try {
    const browser = await chromium.connectOverCDP(pipeTransport(child), { timeout });
    return browser.contexts()[0];
  } catch (error) {
    child.kill("SIGKILL");
    throw error;
  }
}
