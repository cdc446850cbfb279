import { Device, sum, words } from "./device.js";
import { packMv } from "./modbus-bank.js";

export const TIAN_READS = new Set([0x01, 0x33, 0x42]);

const check = (bytes) => (bytes.reduce((all, byte) => all ^ byte, 0) ^ sum(bytes)) & 0xff;

function liveData(pack) {
  const groups = [
    pack.cellsMv,
    [30_000 - Math.round(pack.currentA * 100)],
    [pack.socPct * 100],
    [pack.fullAh * 100],
    [0x00, 0x00, 0x00, 0x00, 0x80, 0x20].map((place) => (place << 8) + pack.tempC + 50),
    [0, pack.cellLow ? 0x2020 : 0x0002, 0, 0, 0],
    [pack.cycles],
    [Math.round(packMv(pack) / 10)],
    [10_000],
    [0],
  ];
  return groups.flatMap((values, index) => [index + 1, values.length, ...words(...values)]);
}

/** Tian Power packs, each at its own address. Their firmware takes one start byte only. */
export class TianBank extends Device {
  /** The gap after the page's write ends the frame. */
  static FRAME = /[^]+/;

  constructor(packs, start = 0x7e) {
    super(9600);
    this.packs = packs;
    this.start = start;
  }

  parse(frame) {
    const [start, address, code, length] = frame;
    if (start !== this.start || frame.length !== length + 6 || frame.at(-2) !== check(frame.subarray(0, -2))) return;
    return { address, code, isWrite: !TIAN_READS.has(code) };
  }

  answer({ address, code }) {
    const pack = this.packs.find((one) => one.address === address);
    if (!pack) return;
    const data = code === 0x01 ? liveData(pack) : [...Buffer.from(code === 0x33 ? "TP-16S-V3.1" : `TP${address}`)];
    const frame = [this.start, address, code, data.length, ...data];
    return Buffer.from([...frame, check(frame), 0x0d]);
  }
}
