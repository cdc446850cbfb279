import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/fixtures.js";

async function openInstalled(page, url) {
  await page.goto(url);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.reload();
}

test("hosted, it can be installed", async ({ host, startRig }) => {
  // Playwright's own contexts are incognito, where nothing can be installed.
  const { page, context } = await startRig({ url: host.url });
  await expect(page.locator("link[rel=manifest]")).toBeAttached();
  const devtools = await context.newCDPSession(page);
  await expect.poll(() => devtools.send("Page.getInstallabilityErrors")).toEqual({ installabilityErrors: [] });
});

test("hosted, it works offline", async ({ page, host }) => {
  await openInstalled(page, host.url);
  host.stop();
  for (const path of ["index.html#/decode", ""]) {
    await page.goto(host.url + path);
    await expect(page.getByRole("main")).toBeVisible();
  }
});

test("a newer version waits, and the page stays as it is", async ({ page, host }) => {
  await openInstalled(page, host.url);
  await page.evaluate(() => (globalThis.sameVisit = true));
  const worker = join(host.folder, "service-worker.js");
  writeFileSync(worker, readFileSync(worker, "utf8").replace(/[0-9a-f]{16}/, "newer"));
  appendFileSync(join(host.folder, "index.html"), "<p id='newer'>");

  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect
    .poll(() => page.evaluate(async () => (await navigator.serviceWorker.ready).waiting?.state))
    .toBe("installed");
  expect(await page.evaluate(() => globalThis.sameVisit)).toBe(true);
  await page.reload();
  await expect(page.locator("#newer")).toHaveCount(0);
});

test("hosted without its extras, it runs all the same", async ({ page, host }) => {
  for (const name of readdirSync(host.folder))
    if (name !== "index.html") rmSync(join(host.folder, name), { recursive: true });
  await page.goto(host.url, { waitUntil: "networkidle" });
  await expect(page.getByRole("main")).toBeVisible();
  await expect(page.locator("link[rel=manifest]")).toHaveCount(0);
});
