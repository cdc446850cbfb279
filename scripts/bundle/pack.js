// The wasm as the text that web/unpack.js unpacks, and the unpacker that it does so with.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { toSeptets } from "../../web/septets.js";
import { checksum, startUnpacker, unpackWasm } from "../../web/unpack.js";

const TARGET = "wasm32-unknown-unknown";

/** As gzip in Base64. */
export function builtUnpacker() {
  const options = ["--quiet", "--package", "cellwire-unpack", "--target", TARGET, "--profile", "unpacker"];
  execFileSync("cargo", ["build", ...options], { stdio: "inherit" });
  const built = join(process.env.CARGO_TARGET_DIR ?? "target", TARGET, "unpacker", "cellwire_unpack.wasm");
  const features = ["--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--enable-simd"];
  return gzipSync(execFileSync("wasm-opt", ["-Os", ...features, built, "--output", "-"])).toString("base64");
}

/**
 * @param {Buffer} wasm
 * @param {string} unpacker
 * @param {boolean} isThorough false packs it fast, and less well
 */
export async function packedWasm(wasm, unpacker, isThorough) {
  const options = `--lzma1=preset=${isThorough ? "9e" : "0"},dict=4MiB,lc=4,lp=0,pb=0`;
  const text = toSeptets(execFileSync("xz", ["--format=lzma", options], { input: wasm, maxBuffer: wasm.length }));
  const packed = `${wasm.length} ${checksum(text)} ${text}`;
  if (!wasm.equals(unpackWasm(await startUnpacker(unpacker), packed))) throw new Error("The wasm does not unpack.");
  return packed;
}
