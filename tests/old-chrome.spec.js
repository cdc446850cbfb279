// The built file asks for nothing that Chrome 109 lacks, and each check is seen to fail on something newer.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { loweredSheet } from "../scripts/bundle/minify.js";
import { removeNewerApis, tooNewInScript } from "./compat/scripts.js";
import { tooNewInStyles } from "./compat/styles.js";
import { tooNewInWasm } from "./compat/wasm.js";
import { PaceBank } from "./devices/pace-bank.js";
import { CHROMIUM } from "./rig/browser.js";
import { APP_FILE, APP_URL, DIST } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";
import { connect, download, go, openFile, startDemo } from "./support/steps.js";

/** What the page does without, and what is then missing. */
const OPTIONAL_STYLES = {
  "@bottom-right": "the number on each printed page",
  "print-color-adjust": "nothing: its -webkit- form stands beside it",
};
const OPTIONAL_NAMES = {
  "Symbol.dispose": "nothing: the glue tests for it",
  ".detached": "nothing: the glue tests for it",
  ".capture": "nothing: this is a listener's option, and the data knows only its namesake on <input>",
};

const [LIGHT, DARK] = ["rgb(20, 24, 28)", "rgb(232, 235, 238)"];

function elements(tag) {
  const pattern = new RegExp(`<${tag}([^>]*)>(.*?)</${tag}>`, "gs");
  return [...readFileSync(APP_FILE, "utf8").matchAll(pattern)].map(([, attributes, text]) => ({ attributes, text }));
}
const isWasm = ({ attributes }) => attributes.includes('id="wasm"');
const missingStyles = (css) => tooNewInStyles(css).filter((name) => !(name in OPTIONAL_STYLES));

test("the styles", () => {
  expect(elements("style").map(({ text }) => missingStyles(text))).toEqual([[]]);
});

test("newer styles are lowered, or else found", () => {
  const lowerable = "a { color: light-dark(red, blue); & b { top: 0 } }";
  expect(tooNewInStyles(lowerable)).toEqual(["light-dark()", "&"]);
  expect(tooNewInStyles(loweredSheet("a.css", lowerable))).toEqual([]);
  const rest = `a:popover-open { color: color-mix(in srgb, var(--a), red); top: 1lh; field-sizing: content;
    grid-template-rows: subgrid } @starting-style { a { top: 0 } }`;
  expect(tooNewInStyles(loweredSheet("a.css", rest)).sort()).toEqual([
    ":popover-open",
    "@starting-style",
    "color-mix()",
    "field-sizing",
    "grid-template-rows: subgrid",
    "lh",
  ]);
});

test("the scripts, with each call that the wasm makes", () => {
  const scripts = elements("script").filter((script) => !isWasm(script));
  const sources = [...scripts.map(({ text }) => text), readFileSync(join(DIST, "service-worker.js"), "utf8")];
  expect(sources).toHaveLength(5);
  expect(sources.flatMap(tooNewInScript).filter((name) => !(name in OPTIONAL_NAMES))).toEqual([]);
});

test("newer scripts are found", () => {
  const source = "Object.groupBy(a.toSorted(), URL.canParse); b.showPopover(new CloseWatcher()); a.at(1).transfer()";
  expect(tooNewInScript(source).sort()).toEqual([
    ".showPopover",
    ".toSorted",
    ".transfer",
    "CloseWatcher",
    "Object.groupBy",
    "URL.canParse",
  ]);
  expect(() => tooNewInScript("/[a--b]/v")).toThrow(SyntaxError);
});

test("the wasm, and a newer one is found", () => {
  const check = (name, content) => {
    writeFileSync(test.info().outputPath(name), content);
    return tooNewInWasm(test.info().outputPath(name));
  };
  expect(check("built.wasm", gunzipSync(Buffer.from(elements("script").find(isWasm).text, "base64")))).toBe("");
  expect(check("newer.wat", "(module (func $again (return_call $again)))")).toContain("tail-call");
});

test("with every newer API taken away it reads a bank, and saves a report in the same styles", async ({ startRig }) => {
  const rig = await startRig({ prepare: removeNewerApis });
  expect(await rig.page.evaluate(() => [typeof [].toSorted, typeof [].at])).toEqual(["undefined", "function"]);
  await connect(rig, new PaceBank({ packs: 2 }), "pack:2");
  await go(rig.page, "report");
  const report = String(await download(rig.page, "Save as HTML"));
  expect(missingStyles(/<style>(.*?)<\/style>/s.exec(report)[1])).toEqual([]);
});

test("with every newer API taken away it decodes a file in a worker", async ({ page }) => {
  await removeNewerApis(page);
  await page.goto(APP_URL);
  await openFile(page, "log.txt", Buffer.from("EB 90 04 60 45 30 00 00 D9 16\n".repeat(50_000)));
  await expect(page.locator("#decode-summary")).toHaveAttribute("data-frames", "50000");
});

test("the lowered colours follow the system, then the setting, and are light on paper", async ({ app, context }) => {
  const expectInk = (page, colour) => expect(page.locator("body")).toHaveCSS("color", colour);
  await startDemo(app);
  await expectInk(app, LIGHT);
  await app.emulateMedia({ colorScheme: "dark" });
  await expectInk(app, DARK);
  await go(app, "settings");
  await app.getByLabel("Theme").selectOption("Light");
  await expectInk(app, LIGHT);
  await app.emulateMedia({ colorScheme: "light" });
  await app.getByLabel("Theme").selectOption("Dark");
  await expectInk(app, DARK);

  await go(app, "report");
  const saved = await context.newPage();
  await saved.emulateMedia({ colorScheme: "dark" });
  await saved.setContent(String(await download(app, "Save as HTML")));
  await expectInk(saved, LIGHT);
  await app.emulateMedia({ media: "print" });
  await expect(app.locator(".report")).toHaveCSS("color", LIGHT);
});

test("with the JIT off, as a policy sets it, the page names the policies", async () => {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--js-flags=--jitless"] });
  const page = await browser.newPage();
  await page.goto(APP_URL);
  await expect(page.getByRole("alertdialog")).toContainText(/WebAssembly is turned off.*JitSetting.*已禁用/s);
  await browser.close();
});
