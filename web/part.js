// One part of the packed wasm: its length unpacked, a checksum, and its LZMA stream as septets, with spaces between.
import { unpackLzma } from "./lzma.js";
import { fromSeptets } from "./septets.js";

/** FNV-1a. @param {string} text */
export function checksum(text) {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** @param {string} part */
export function unpackPart(part) {
  const [head = "", length, sum] = /^(\d+) (\d+) /.exec(part) ?? [];
  const text = part.slice(head.length);
  if (checksum(text) !== Number(sum)) throw new Error("This copy of the file is damaged.");
  return unpackLzma(fromSeptets(text), Number(length));
}
