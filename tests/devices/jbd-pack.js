import { Device, sum, words } from "./device.js";
import { packMv } from "./modbus-bank.js";

const check = (bytes) => words(-sum(bytes));

/** A JBD board. It has no address, so a line has one. */
export class JbdPack extends Device {
  static FRAME = /\xDD[\xA5\x5A][^]{4,}?\x77/;

  constructor([pack]) {
    super(9600);
    this.pack = pack;
  }

  parse(frame) {
    const isChecked = Buffer.from(check(frame.subarray(2, -3))).equals(frame.subarray(-3, -1));
    if (isChecked) return { code: frame[2], isWrite: frame[1] !== 0xa5 };
  }

  answer({ code }) {
    const data = this.#data(code);
    const body = data ? [0, data.length, ...data] : [0x80, 0];
    return Buffer.from([0xdd, code, ...body, ...check(body), 0x77]);
  }

  #data(code) {
    const { cellsMv, currentA, fullAh, socPct, cycles, tempC, cellLow } = this.pack;
    if (code === 0x04) return words(...cellsMv);
    if (code === 0x05) return [...Buffer.from("SP16S020")];
    if (code !== 0x03) return;
    const figures = [Math.round(packMv(this.pack) / 10), Math.round(currentA * 100), fullAh * socPct, fullAh * 100];
    return [
      ...words(...figures, cycles, 0x2c7c, 0, 0, cellLow ? 2 : 0),
      ...[0x20, socPct, cellLow ? 1 : 3, cellsMv.length, 2, ...words(2731 + 10 * tempC, 2731 + 10 * tempC)],
    ];
  }
}
