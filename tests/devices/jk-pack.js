import { Device, sum, words } from "./device.js";
import { packMv } from "./modbus-bank.js";

export const JK_PASSWORD = "604817";
const READ_ALL = 0x06;

const long = (value) => words(value >> 16, value);
const text = (string, length) => [...Buffer.from(string.padEnd(length, "\0"))];

function tags(pack) {
  const { cellsMv, currentA, fullAh, socPct, cycles, tempC, cellLow } = pack;
  return [
    [0x79, 3 * cellsMv.length, ...cellsMv.flatMap((mv, index) => [index + 1, ...words(mv)])],
    ...[0x80, 0x81, 0x82].map((tag) => [tag, ...words(tempC)]),
    [0x83, ...words(Math.round(packMv(pack) / 10))],
    [0x84, ...words(Math.round(Math.abs(currentA) * 100) + (currentA > 0 ? 0x8000 : 0))],
    [0x85, socPct],
    [0x87, ...words(cycles)],
    [0x8a, ...words(cellsMv.length)],
    [0x8b, ...words(cellLow ? 1 << 11 : 0)],
    [0x8c, ...words(cellLow ? 1 : 3)],
    [0xaa, ...long(fullAh)],
    [0xb2, ...text(JK_PASSWORD, 10)],
    [0xb7, ...text("11.XW_S11.26___", 15)],
    [0xc0, 1],
  ].flat();
}

/** A JK board from before the PB series. It has no address, so a line has one. */
export class JkPack extends Device {
  /** The gap after the page's write ends the frame. */
  static FRAME = /[^]+/;

  constructor([pack]) {
    super(115_200);
    this.pack = pack;
  }

  parse(frame) {
    if (frame.length < 21 || frame.readUInt16BE(0) !== 0x4e57) return;
    if (frame.readUInt32BE(frame.length - 4) !== sum(frame.subarray(0, -4))) return;
    return { code: frame[8], isWrite: frame[8] !== READ_ALL };
  }

  answer() {
    const body = [0, 0, 0, 0, READ_ALL, 0, 1, ...tags(this.pack), 0, 0, 0, 0, 0x68];
    const frame = [0x4e, 0x57, ...words(body.length + 6), ...body];
    return Buffer.from([...frame, ...long(sum(frame))]);
  }
}
