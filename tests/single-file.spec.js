import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { APP_FILE, APP_URL } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("copied alone, the file runs from disk and asks for nothing", async ({ page, context }, testInfo) => {
  const copy = testInfo.outputPath("copy.html");
  copyFileSync(APP_FILE, copy);
  const requests = [];
  context.on("request", (request) => request.url().startsWith("blob:") || requests.push(request.url()));
  await page.goto(pathToFileURL(copy).href);
  await expect(page.getByRole("main")).toBeVisible();
  await page.waitForLoadState("networkidle");
  expect(requests).toEqual([pathToFileURL(copy).href]);
});

test("the file is at most 3,000 kB", () => {
  expect(statSync(APP_FILE).size).toBeLessThanOrEqual(3_000_000);
});

test("where no worker starts, the page opens", async ({ page }) => {
  await page.addInitScript(() => delete globalThis.Worker);
  await page.goto(APP_URL);
  await expect(page.getByRole("button", { name: "Connect", exact: true })).toBeVisible();
});

test("the file carries its libraries' notices", async ({ app }) => {
  const notices = await app.locator("#notices").evaluate((template) => template.content.textContent);
  expect(notices).toMatch(/^leptos \d.*\(MIT\)/m);
  expect(notices).toContain("Permission is hereby granted");
  expect(notices).not.toContain("proptest");
});

test("the policy lets nothing out, even to the page's own host", async ({ page, host, pageErrors }) => {
  await page.goto(host.url);
  expect(
    await page.evaluate(() =>
      fetch("icon.svg").then(
        () => "sent",
        () => "refused",
      ),
    ),
  ).toBe("refused");
  await expect.poll(() => pageErrors.join()).toContain("connect-src 'none'");
  await page.close();
  pageErrors.length = 0;
});

test("the policy runs no added script, and allows style attributes", async ({ app, pageErrors }) => {
  const outcome = await app.evaluate(() => {
    const script = Object.assign(document.createElement("script"), { text: "globalThis.ran = true" });
    document.body.append(script);
    script.setAttribute("style", "order: 7");
    return { ran: "ran" in globalThis, order: getComputedStyle(script).order };
  });
  expect(outcome).toEqual({ ran: false, order: "7" });
  await expect.poll(() => pageErrors.splice(0).join()).toContain("script-src");
});

test.describe("says in both languages what is wrong", () => {
  test("with no WebAssembly", async ({ page }) => {
    await page.addInitScript(() => delete globalThis.WebAssembly);
    await page.goto(APP_URL);
    await expect(page.getByRole("alertdialog")).toContainText(/could not start.*无法启动/s);
  });

  test("with a damaged copy", async ({ page }, testInfo) => {
    const copy = testInfo.outputPath("damaged.html");
    writeFileSync(copy, readFileSync(APP_FILE, "utf8").replace(/(id="wasm">.{400}).{400}/, "$1"));
    await page.goto(pathToFileURL(copy).href);
    await expect(page.getByRole("alertdialog")).toContainText(/copy the file again.*重新复制/s);
  });

  test("after a panic", async ({ app }) => {
    await app.evaluate(() => globalThis.cellwire.reportPanic("panicked at <b>"));
    await expect(app.getByRole("alertdialog")).toContainText(/Reload the page.*刷新页面.*panicked at <b>/s);
  });

  test.describe(() => {
    test.use({ javaScriptEnabled: false });
    test("with JavaScript off", async ({ app }) => {
      expect(await app.locator("body").innerText()).toMatch(/needs JavaScript.*需要 JavaScript/s);
    });
  });
});
