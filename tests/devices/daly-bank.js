import { Device, sum, words } from "./device.js";
import { packMv } from "./modbus-bank.js";

const isRead = (code) => (code >= 0x90 && code <= 0x98) || code === 0x50;
const long = (value) => words(value >> 16, value);

/** The data of each frame of a reply. The spare places of the last frame of cells repeat the one before. */
function frames(pack, code) {
  const { cellsMv, currentA, fullAh, socPct, cycles, tempC, cellLow } = pack;
  const cellAt = (index) => cellsMv[index] ?? cellsMv[index - 3];
  const cells = (index) => [index + 1, ...words(...[0, 1, 2].map((place) => cellAt(3 * index + place)))];
  return {
    0x50: [long(fullAh * 1000)],
    // This board counts a discharge upwards.
    0x90: [words(Math.floor(packMv(pack) / 100), 0, 30_000 - Math.round(currentA * 10), socPct * 10)],
    0x93: [[currentA < 0 ? 2 : 1, 1, cellLow ? 0 : 1, 77, ...long(fullAh * socPct * 10)]],
    0x94: [[cellsMv.length, 1, 0, 0, 0, ...words(cycles)]],
    0x95: Array.from({ length: Math.ceil(cellsMv.length / 3) }, (_, index) => cells(index)),
    0x96: [[1, tempC + 40]],
    0x98: [[cellLow ? 0x08 : 0]],
  }[code];
}

/** Daly boards with frames of 13 bytes from A5. Board N is asked at 3FH + N. */
export class DalyBank extends Device {
  // eslint-disable-next-line no-control-regex -- the fourth byte is the length, which is always 8
  static FRAME = /\xA5[^]{2}\x08[^]{9}/;

  constructor(packs) {
    super(9600);
    this.packs = packs;
  }

  parse(frame) {
    if (frame[12] !== (sum(frame.subarray(0, 12)) & 0xff)) return;
    return { address: frame[1] - 0x3f, code: frame[2], isWrite: !isRead(frame[2]) };
  }

  answer({ address, code }) {
    const pack = this.packs.find((one) => one.address === address);
    const sealed = (data) => {
      const frame = [0xa5, address, code, 8, ...Object.assign(Array(8).fill(0), data)];
      return [...frame, sum(frame) & 0xff];
    };
    const all = pack && frames(pack, code);
    return all && Buffer.from(all.flatMap(sealed));
  }
}
