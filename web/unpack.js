// The packed wasm: its length unpacked, a checksum, and its LZMA stream as septets, with spaces between.
import { fromSeptets } from "./septets.js";

/**
 * The exports of crates/unpack.
 * @typedef {object} Unpacker
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {(packed: number, packedLength: number, out: number, outLength: number) => number} unpack
 */

/** FNV-1a. @param {string} text */
export function checksum(text) {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** @param {string} text the unpacker's own wasm, as gzip in Base64 */
export async function startUnpacker(text) {
  const packed = new Blob([Uint8Array.from(atob(text), (it) => it.charCodeAt(0))]).stream();
  const wasm = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const { instance } = await WebAssembly.instantiate(wasm);
  return /** @type {Unpacker} */ (/** @type {unknown} */ (instance.exports));
}

/** @param {Unpacker} unpacker @param {string} packedWasm */
export function unpackWasm({ memory, reserve, unpack }, packedWasm) {
  const [head = "", digits, sum] = /^(\d+) (\d+) /.exec(packedWasm) ?? [];
  const [text, length] = [packedWasm.slice(head.length), Number(digits)];
  const damage = new Error("This copy of the file is damaged.");
  if (checksum(text) !== Number(sum)) throw damage;
  const packed = fromSeptets(text);
  const [from, to] = [reserve(packed.length), reserve(length)];
  new Uint8Array(memory.buffer).set(packed, from);
  if (!unpack(from, packed.length, to, length)) throw damage;
  return new Uint8Array(memory.buffer, to, length);
}
