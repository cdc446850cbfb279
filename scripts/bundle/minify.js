// The scripts and style sheets, lowered for the oldest browser, made small, and safe to stand inside an HTML element.
import { readdirSync, readFileSync } from "node:fs";
import { buildSync, transformSync } from "esbuild";
import { transform } from "lightningcss";

/** The last for Windows 7 and 8.1. tests/old-chrome.spec.js finds what cannot be lowered for it. */
export const OLDEST_CHROME = 109;

const target = `chrome${OLDEST_CHROME}`;

/**
 * Top-level names stay global, as the glue's must.
 * @param {string} source
 */
export function minifiedGlue(source) {
  return transformSync(source, { minify: true, target }).code;
}

/**
 * @param {string} path
 * @param {Record<string, string>} [define]
 */
export function minifiedScript(path, define = {}) {
  const built = buildSync({
    entryPoints: [path],
    bundle: true,
    write: false,
    minify: true,
    format: "iife",
    target,
    define,
  });
  return built.outputFiles[0].text;
}

/**
 * `light-dark()` becomes a pair of variables that each `color-scheme` rule sets, so themes and print work as written.
 * @param {string} filename
 * @param {string} source
 */
export function loweredSheet(filename, source) {
  const targets = { chrome: OLDEST_CHROME << 16 };
  const { code, warnings } = transform({ filename, code: Buffer.from(source), minify: true, targets });
  for (const { message, loc } of warnings) console.warn(`${filename}:${loc.line}: ${message}`);
  return code.toString().replace(/<\/(?=style)/gi, "<\\/");
}

/** Every sheet in style/: the tokens first, the print sheet last, and the others by name. */
export function minifiedStyles() {
  const rank = (/** @type {string} */ name) => Number(name === "print.css") - Number(name === "tokens.css");
  return readdirSync("style", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".css"))
    .sort()
    .sort((a, b) => rank(a) - rank(b))
    .map((name) => loweredSheet(name, readFileSync(`style/${name}`, "utf8")))
    .join("");
}
