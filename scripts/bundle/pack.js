// The wasm as the text that web/boot.js unpacks: a line for each part.
import { execFileSync } from "node:child_process";
import { LITERAL_BITS } from "../../web/lzma.js";
import { checksum, unpackPart } from "../../web/part.js";
import { toSeptets } from "../../web/septets.js";

/** They are unpacked side by side. Each further one makes the file about 2 % larger. */
const PARTS = 2;

/**
 * @param {Buffer} wasm
 * @param {boolean} isThorough false packs it fast, and less well
 */
export function packedWasm(wasm, isThorough) {
  const options = `--lzma1=preset=${isThorough ? "9e" : "0"},dict=4MiB,lc=${LITERAL_BITS},lp=0,pb=0`;
  const size = Math.ceil(wasm.length / PARTS);
  const pack = (/** @type {Buffer} */ input) => {
    const text = toSeptets(execFileSync("xz", ["--format=raw", options], { input, maxBuffer: size * 2 }));
    const part = `${input.length} ${checksum(text)} ${text}`;
    if (!input.equals(unpackPart(part))) throw new Error("The packed wasm does not unpack.");
    return part;
  };
  return Array.from({ length: PARTS }, (_, index) => pack(wasm.subarray(index * size, (index + 1) * size))).join("\n");
}
