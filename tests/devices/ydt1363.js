// The envelope of the packs' frames.
import { hex, sum, words } from "./device.js";

export const lengthField = (digits) => ((-((digits >> 8) + (digits >> 4) + digits) & 0xf) << 12) | digits;
export const checksum = (text) => hex(words(-sum(Buffer.from(text))));

/** `code` is CID2 in a request and RTN in a reply. */
export function packFrame({ version = 0x25, address, cid1 = 0x46, code, info = [] }) {
  const body = hex([version, address, cid1, code, ...words(lengthField(info.length * 2)), ...info]);
  return Buffer.from(`~${body}${checksum(body)}\r`);
}

/** `fault` is the return code that a damaged frame earns. */
export function parsePackFrame(frame) {
  const body = frame.toString("latin1", 1, frame.length - 5);
  const bytes = Buffer.from(body, "hex");
  const [version, address, cid1, code] = bytes;
  const info = [...bytes.subarray(6)];
  let fault;
  if (bytes.readUInt16BE(4) !== lengthField(info.length * 2)) fault = 0x03;
  if (frame.toString("latin1", frame.length - 5, frame.length - 1) !== checksum(body)) fault = 0x02;
  return { version, address, cid1, code, info, fault };
}
