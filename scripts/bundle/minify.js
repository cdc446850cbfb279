// The scripts and style sheets, made small and safe to stand inside an HTML element.
import { readdirSync, readFileSync } from "node:fs";
import { transformSync } from "esbuild";

/**
 * Top-level names stay global, as the glue's must.
 * @param {string} source
 */
export function minifiedGlue(source) {
  return transformSync(source, { minify: true }).code;
}

/**
 * @param {string} path
 * @param {Record<string, string>} [define]
 */
export function minifiedScript(path, define = {}) {
  return transformSync(readFileSync(path, "utf8"), { minify: true, format: "iife", define }).code;
}

/** Every sheet in style/: the tokens first, the print sheet last, and the others by name. */
export function minifiedStyles() {
  const rank = (/** @type {string} */ name) => Number(name === "print.css") - Number(name === "tokens.css");
  return readdirSync("style", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".css"))
    .sort()
    .sort((a, b) => rank(a) - rank(b))
    .map((name) => {
      const source = readFileSync(`style/${name}`, "utf8");
      return transformSync(source, { loader: "css", minify: true, sourcefile: name, logLevel: "warning" }).code;
    })
    .join("");
}
