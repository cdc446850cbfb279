// What a user does on the page, by the names that they see.
import { readFileSync } from "node:fs";
import { expect } from "./fixtures.js";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const press = (scope, name) => button(scope, name).click();
export const device = (page, name) => page.locator(`[data-device='${name}']`);
export const devices = (page, kind) => page.locator(`[data-device^='${kind}']`);
export const findings = (page) => page.getByRole("region", { name: "Findings" });
export const frameRows = (page) => page.getByRole("listbox", { name: "Frames" }).getByRole("option");
export const writeLog = (page) => page.locator(".panel", { has: page.getByRole("heading", { name: "Writes made" }) });

export async function go(page, route) {
  const tab = page.locator(`nav a[href='#/${route}']`);
  await tab.click();
  await expect(tab).toHaveAttribute("aria-current", "page");
}

/** Goes to the table of sites, and opens each of its `count` rows. */
export async function openSites(page, count = 1) {
  await go(page, "visits");
  await expect(page.locator("[data-site]")).toHaveCount(count);
  const closed = page.locator("[data-site] [aria-expanded='false']");
  for (let left = await closed.count(); left > 0; left--) await closed.first().click();
}

/** Puts `mock` on the rig's wire, presses Connect, and waits for the device called `name`. */
export async function connect({ page, wire }, mock, name) {
  wire.attach(mock);
  await press(page, "Connect");
  await expect(device(page, name)).toContainText(/\d V/);
  return mock;
}

/** Presses a write's button and confirms it, typing the word if the dialog asks for one. */
export async function write(page, name) {
  await press(page, name);
  const dialog = page.getByRole("dialog");
  await expect(dialog).toBeVisible();
  const word = /Type (\S+) to confirm/.exec(await dialog.innerText())?.[1];
  if (word) {
    await expect(button(dialog, "Confirm and send")).toBeDisabled();
    await dialog.getByRole("textbox").fill(word);
  }
  await press(dialog, "Confirm and send");
  await expect(dialog).toBeHidden();
  return { typedWord: word };
}

/** Waits until `mock` has been asked so many more times: proof that the page had its chance to send. */
export async function morePolls(mock, count = 6) {
  const before = mock.requests.length;
  await expect.poll(() => mock.requests.length).toBeGreaterThan(before + count);
}

export async function paste(page, text, frames) {
  await go(page, "decode");
  await page.getByLabel("Capture").fill(text);
  await expect(page.locator("#decode-summary")).toHaveAttribute("data-frames", String(frames));
}

export async function openFile(page, name, buffer) {
  await go(page, "decode");
  await page.getByLabel("Open file").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
}

/** The bytes of the file that a button saves. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await file.path());
}

export async function startDemo(page) {
  await page.getByRole("button", { name: /^(Demo|演示)$/ }).click();
  await expect(device(page, "pack:3")).toContainText(/\d V/);
}

export const expectVerdict = (page, verdict) =>
  expect(page.locator("[data-verdict]")).toHaveAttribute("data-verdict", verdict, { timeout: 60_000 });
