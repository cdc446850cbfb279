// Trunk's post_build hook: folds what Trunk built into one index.html, and puts the extras for a web host beside it.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { gzipAsync } from "@gfx/zopfli";
import { minifiedScript } from "./minify.js";
import { buildPage } from "./page.js";

const BUDGET_KB = 3000;
const HOSTED_FILES = ["manifest.webmanifest", "icon.svg"];

const staging = process.env.TRUNK_STAGING_DIR ?? "";
const release = process.env.TRUNK_PROFILE === "release";

/** @param {string} name */
function takeStaged(name) {
  const content = readFileSync(join(staging, name));
  rmSync(join(staging, name));
  return content;
}

/** @param {string} page */
function writeHostedFiles(page) {
  const hash = createHash("sha256").update(page);
  for (const name of HOSTED_FILES) {
    const content = readFileSync(join("web", name));
    hash.update(content);
    writeFileSync(join(staging, name), content);
  }
  const define = { BUILD_HASH: JSON.stringify(hash.digest("hex").slice(0, 16)) };
  writeFileSync(join(staging, "service-worker.js"), minifiedScript("web/service-worker.js", define));
}

if (existsSync(join(staging, "snippets")))
  throw new Error("A wasm-bindgen snippet cannot be inlined. Move it to web/.");

const wasm = takeStaged("cellwire_bg.wasm");

// Zopfli writes a smaller gzip stream than zlib, but it takes a minute.
const packed = release ? await gzipAsync(wasm, { numiterations: 2 }) : gzipSync(wasm, { level: 1 });

const page = buildPage({
  template: takeStaged("index.html").toString(),
  glue: takeStaged("cellwire.js").toString(),
  packedWasm: Buffer.from(packed).toString("base64"),
});

const sizeKb = Math.ceil(Buffer.byteLength(page) / 1000);
console.log(`index.html is ${sizeKb} kB, from ${Math.ceil(wasm.length / 1000)} kB of wasm`);
if (release && sizeKb > BUDGET_KB) throw new Error(`index.html is over its budget of ${BUDGET_KB} kB.`);

writeFileSync(join(staging, "index.html"), page);
writeHostedFiles(page);
