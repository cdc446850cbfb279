// One pack of each further maker that uses the `~` envelope, on RS485, and the masters that a listener overhears.
import { Device, hex, sum, words } from "./device.js";
import { checksum, lengthField, packFrame, parsePackFrame } from "./ydt1363.js";

const zeros = (count) => Array(count).fill(0);
const ascii = (text, length) => [...Buffer.from(text.padEnd(length))];
const kelvin = (celsius) => celsius * 10 + 2731;

/** A subclass has `static ASKED`, the VER and CID1 that it takes, and a method `read42` and so on for each read. */
class DialectPack extends Device {
  static FRAME = /~[0-9A-F]{16,}\r/;
  cellsMv = Array.from({ length: 16 }, (_, index) => 3320 + (index % 3));

  constructor({ address = 1, baud = 9600, ...state } = {}) {
    super(baud);
    Object.assign(this, { address }, state);
  }

  get voltageV() {
    return this.centivolts / 100;
  }

  get centivolts() {
    return Math.round(sum(this.cellsMv) / 10);
  }

  get cells() {
    return [this.cellsMv.length, ...words(...this.cellsMv)];
  }

  parse(frame) {
    const request = parsePackFrame(frame);
    const isHarmless = [0x42, 0x44, 0x4f, 0x51, 0x90, 0xc1].includes(request.code);
    return { ...request, isWrite: !isHarmless && !this[`read${hex([request.code])}`] };
  }

  answer({ version, address, cid1, code, fault }) {
    const [ownVersion, ownCid1] = this.constructor.ASKED;
    if (fault || address !== this.address || cid1 !== ownCid1) return;
    if (version !== ownVersion) return this.otherVersion();
    const info = this[`read${hex([code])}`]?.();
    return info ? this.reply(info, code) : this.frame({ code: 0x04 });
  }

  otherVersion() {}

  reply(info) {
    return this.frame({ code: 0, info });
  }

  frame(fields) {
    const [version, cid1] = this.constructor.ASKED;
    return packFrame({ version, cid1, address: this.address, ...fields });
  }
}

/** `voltageEvents` is the second byte of its 44H status. */
export class Eg4Pack extends DialectPack {
  static ASKED = [0x20, 0x4a];

  read42() {
    const temperatures = words(...[24, 24, 25, 24, 26, 28].map(kelvin));
    const figures = [...words(0, this.centivolts, 8000, 10_000, 41), 15, ...words(80, 100)];
    return [1, this.address, ...this.cells, 4, ...temperatures, ...figures, ...zeros(42)];
  }

  read44() {
    const status = [0, this.voltageEvents ?? 0, 0, 0, 0, 0, 0b11, 0b1000, ...zeros(5)];
    return [1, this.address, 16, ...zeros(16), 4, ...zeros(6), 0, 0, 9, ...status];
  }
}

/** `voltageWord` and `mosfetWord` are two of its five words of alarms. */
export class DarenPack extends DialectPack {
  static ASKED = [0x22, 0x4a];

  read42() {
    const temperatures = [...words(255, 245, 260), 4, ...words(240, 245, 250, 245)];
    const figures = [...words(0, 0, 100), 1, ...words(10_000, 8000, 41)];
    const alarms = [...words(this.voltageWord ?? 0, 0, 0, 0, this.mosfetWord ?? 0x0023), ...zeros(23)];
    const flag = this.lacksFlag ? [] : [0];
    return [...flag, ...words(8000, this.centivolts), ...this.cells, ...temperatures, ...figures, ...alarms];
  }

  read51() {
    return [...ascii("T1_G", 10), ...ascii("MOCK01", 10), ...ascii("16S100A", 10), 1, 0, 2, 1, 1];
  }
}

export class TopbandPack extends DialectPack {
  static ASKED = [0x21, 0x46];

  otherVersion() {
    return this.frame({ code: 0x01 });
  }

  read42() {
    const temperatures = words(...[24, 24, 25, 24, 29, 26, 28].map(kelvin));
    const figures = [...words(0, this.centivolts, 8000), 4, ...words(10_000, 41), 80, 100, 0, 0];
    return [this.address, ...this.cells, 7, ...temperatures, ...figures];
  }

  read44() {
    return [this.address, 16, ...zeros(16), 7, ...zeros(7), 0, 0, 8, 0, 0b110, ...zeros(6)];
  }

  read51() {
    return "TB-48100-MOCK".padEnd(20) + "BN07" + "Topband".padEnd(40);
  }

  reply(info) {
    if (typeof info !== "string") return super.reply(info);
    const body = hex([0x21, this.address, 0x46, 0, ...words(lengthField(info.length))]) + info;
    return Buffer.from(`~${body}${checksum(body)}\r`);
  }
}

export class TopBmsPack extends DialectPack {
  static ASKED = [0x21, 0x46];

  read42() {
    const figures = [...words(0, this.centivolts, 12_000), 6, ...words(15_000, 41), 80, 100, ...zeros(6)];
    return [this.address, ...this.cells, 6, ...words(64, 64, 65, 64, 63, 63), ...figures];
  }

  frame(fields) {
    return super.frame({ ...fields, version: 0x52 });
  }
}

export class TdtPack extends DialectPack {
  static ASKED = [0x25, 0x46];

  read42() {
    const figures = [...words(0, this.centivolts, 8000), 0, ...words(10_000, 41, 10_000, this.centivolts, 0), 80, 4, 9];
    return [0, this.address, ...this.cells, 6, ...words(...[25, 25, 24, 24, 24, 24].map(kelvin)), ...figures];
  }

  reply(info, code) {
    return this.frame({ cid1: 0x4f, code, info });
  }
}

/** A Pylontech imitation: 16 cells, P = 4, a real short remaining capacity, and 0.96 A sent as 960. */
export class PylontechImitation extends DialectPack {
  static ASKED = [0x20, 0x46];

  constructor(state) {
    super({ address: 2, ...state });
  }

  read42() {
    const figures = [...words(960, this.centivolts * 10, 58_190), 4, ...words(0xffff, 9)];
    const wide = [58_190, 100_000].flatMap((mah) => [mah >> 16, ...words(mah)]);
    return [0x11, this.address, ...this.cells, 5, ...words(...[26, 24, 24, 25, 24].map(kelvin)), ...figures, ...wide];
  }

  read44() {
    return [0x11, this.address, 16, ...zeros(16), 5, ...zeros(5), 0, 0, 0, 0, 0b110, 0, 0, 0];
  }

  // Reads that it refuses.
  read47() {}
  read92() {}
  read93() {}
}

/** Plays both sides of a bus. `requests` holds only what the page sent. */
class OverheardBus extends DialectPack {
  static ASKED = [0x20, 0x46];

  connect(wire) {
    super.connect(wire);
    let turn = 0;
    wire.repeat(300, async () => {
      for (const fields of this.exchange(turn++)) await this.send(this.frame(fields));
    });
  }

  answer() {}
}

/** An inverter and a Pylontech master. `status` is the four bytes of 62H. */
export class InverterBus extends OverheardBus {
  exchange(turn) {
    const temperatures = words(kelvin(24), kelvin(25), 1, kelvin(23), 2);
    const figures = [...words(sum(this.cellsMv), 0), 80, ...words(41, 44), 100, 99, ...words(3322, 1, 3320, 2)];
    const info = [
      [...figures, ...temperatures, ...temperatures, ...temperatures],
      this.status ?? zeros(4),
      [...words(56_000, 45_000, 500, 500), 0xc0],
    ][turn % 3];
    return [{ code: 0x61 + (turn % 3) }, { code: 0, info }];
  }
}

/** The master of a Seplos bank and its packs 1 and 2, with the bits that healthy packs leave set. */
export class SeplosBus extends OverheardBus {
  constructor(state) {
    super({ baud: 19_200, ...state });
  }

  exchange(turn) {
    const address = (turn % 2) + 1;
    const figures = words(3322, 3320, kelvin(25), kelvin(23), 0, this.centivolts, 8000, 10_000, 800, this.centivolts);
    const info = [0, 1, ...figures, ...zeros(6), 0b11, 0x02, 0x80, 0x10];
    return [
      { address, code: 0x5a },
      { address, code: 0x5a, info },
    ];
  }
}
