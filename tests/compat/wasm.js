import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { data, isTooNew } from "./support.js";

const WASM_OPT = fileURLToPath(new URL("../../node_modules/.bin/wasm-opt", import.meta.url));

/** wasm-opt's name for each extension, and the data's. One that is not listed counts as too new. */
const EXTENSIONS = {
  "bulk-memory": "bulk-memory-operations",
  "bulk-memory-opt": "bulk-memory-operations",
  "call-indirect-overlong": "reference-types",
  "extended-const": "extended-constant-expressions",
  multivalue: "multi-value",
  "mutable-globals": "api",
  "nontrapping-float-to-int": "non-trapping-float-to-int-conversions",
  "reference-types": "reference-types",
  "relaxed-simd": "relaxed-SIMD",
  "sign-ext": "sign-extension-operations",
  simd: "fixed-width-SIMD",
  "tail-call": "tail-calls",
};

/** wasm-opt's complaint if the module at `path` needs an extension that the oldest Chrome lacks, else "". */
export function tooNewInWasm(path) {
  const isOld = ([, name]) => data.webassembly[name].__compat && !isTooNew(data.webassembly[name]);
  const flags = Object.entries(EXTENSIONS).filter(isOld);
  const { status, stderr } = spawnSync(WASM_OPT, [path, "--mvp-features", ...flags.map(([it]) => `--enable-${it}`)]);
  return status === 0 ? "" : `wasm-opt: ${String(stderr).slice(0, 1000)}`;
}
