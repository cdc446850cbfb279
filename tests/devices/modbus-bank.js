import { Device, sum, words } from "./device.js";

export function withCrc(bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return Buffer.from([...bytes, crc & 0xff, crc >> 8]);
}

/** A sound pack on the plateau under a light load. `cellLow` makes it report a cell under-voltage protection. */
export function soundPack(address, changes = {}) {
  const cellsMv = Array.from({ length: 16 }, (_, index) => 3300 + address + (index % 3));
  const pack = { address, cellsMv, currentA: -4.2, tempC: 24, socPct: 80, fullAh: 100, cycles: 40 + address };
  return { ...pack, cellLow: false, ...changes };
}

export const packMv = (pack) => sum(pack.cellsMv);
const hundredths = (value) => Math.round(value * 100);
const centivolts = (pack) => Math.round(packMv(pack) / 10);
const remaining = (pack) => Math.round(pack.fullAh * pack.socPct);
const text = (string, length) => [...Buffer.from(string.padEnd(length, "\0"), "latin1")];
const long = (value) => words(value >> 16, value);
const filled = (values, length, filler = 0) => Object.assign(Array(length).fill(filler), values);
const dalySummary = (pack) => [
  Math.floor(packMv(pack) / 100),
  30_000 + Math.round(pack.currentA * 10),
  pack.socPct * 10,
];
/** Its converter holds the bus 2.2 V above the cells. */
const huaweiSummary = (pack) =>
  words(centivolts(pack) + 220, centivolts(pack), hundredths(pack.currentA), pack.socPct, 100, pack.tempC, pack.tempC);

/** For each function, the blocks that a pack has: the first register, and the bytes from there on. */
const MAPS = {
  pace: {
    baud: 9600,
    blocks: (pack) => ({
      3: [
        [
          0,
          words(
            ...[hundredths(pack.currentA), centivolts(pack), pack.socPct, 100, remaining(pack)],
            ...[pack.fullAh * 100, 10_000, pack.cycles, 0, 0, pack.cellLow ? 2 : 0, pack.cellLow ? 0x0400 : 0x0e00],
            ...[0, 0, 0, ...pack.cellsMv, ...Array(6).fill(pack.tempC * 10), 0, 0, 0],
          ),
        ],
        [150, [...text("P16S100A-1.3", 20), ...text(`PACE-BMS-${pack.address}`, 20), ...text("", 20)]],
      ],
    }),
  },
  eg4: {
    baud: 9600,
    blocks: (pack) => ({
      3: [
        [
          0,
          [
            ...words(centivolts(pack), hundredths(pack.currentA), ...pack.cellsMv, 25, 24, 24, 80, 100, 100),
            ...words(pack.socPct, 2, 0, pack.cellLow ? 8 : 0, 0),
            ...[...long(pack.cycles), ...long(pack.fullAh * 3_600_000), ...Array(4).fill(pack.tempC), 0, 0],
            ...words(16, 1000, 0),
          ],
        ],
        [105, [...text("LFP-51.2V100Ah-V1.0", 24), ...text("Z02T04", 6), ...text("", 16)]],
      ],
    }),
  },
  growatt: {
    baud: 9600,
    blocks: (pack) => ({
      3: [
        [
          16,
          words(
            ...[0, 0, 0, 0x6b, 0, pack.socPct, centivolts(pack), hundredths(pack.currentA), pack.tempC, 5000],
            ...[remaining(pack), pack.fullAh * 100, 0, 0, pack.cycles],
          ),
        ],
        [113, words(...pack.cellsMv)],
      ],
    }),
  },
  seplos: {
    baud: 19_200,
    blocks: (pack) => ({
      1: [[0x1200, [...Array(8).fill(0), 1, pack.cellLow ? 8 : 0, 0, 0, 0, 0, 0, pack.cellLow ? 2 : 3, 0, 0]]],
      4: [
        [
          0x1000,
          words(
            ...[centivolts(pack), hundredths(pack.currentA), remaining(pack), pack.fullAh * 100, 0],
            ...[pack.socPct * 10, 1000, pack.cycles, ...Array(10).fill(0)],
          ),
        ],
        [0x1100, words(...pack.cellsMv, ...[1, 1, 1, 1, 0, 0, 0, 0, 1, 1].map((on) => 2731 + on * pack.tempC * 10))],
        [0x1358, words(10_000)],
        [0x1700, [...text("XZH-ElecTech Co.,Ltd", 20), ...text("SG16S", 20), 0, 0, ...text(`S${pack.address}`, 60)]],
      ],
    }),
  },
  huawei: {
    baud: 9600,
    mostRegisters: 32,
    blocks: (pack) => ({
      3: [
        [0, pack.isLocked ? words(-1, -1, 0x7fff, -1, 100, 0x7fff, 0x7fff) : huaweiSummary(pack)],
        [0x12, words(...Array(16).fill(pack.isLocked ? 0x7fff : pack.tempC))],
        [0x22, words(...filled(pack.isLocked ? [] : pack.cellsMv, 16, pack.isLocked ? -1 : 0))],
        [0x46, pack.isLocked ? words(6, 0, 0x2000, 0, 4) : words(0, 0, pack.cellLow ? 0x80 : 0, 0, 0)],
        [0x107, words(pack.fullAh)],
        [0x332, filled([...Buffer.from("ESM-48100B1")], 24, 0xff)],
      ],
    }),
  },
  dalyD2: {
    baud: 9600,
    blocks: (pack) => ({
      3: [
        [
          0,
          words(
            ...[...filled(pack.cellsMv, 32), ...filled([pack.tempC + 40], 8), ...dalySummary(pack), 0, 0, 0, 0, 2],
            ...[remaining(pack) / 10, pack.cellsMv.length, 1, pack.cycles, 0, 1, pack.cellLow ? 0 : 1, 0, 0, 0],
            ...[pack.cellLow ? 8 : 0, 0, 0, 0],
          ),
        ],
        [0x80, words(pack.fullAh * 10)],
      ],
    }),
  },
  daly81: {
    baud: 9600,
    repliesBelow: 0x30,
    blocks: (pack) => {
      const first = [...filled(pack.cellsMv, 48), ...filled([pack.tempC + 40], 8, 0xff), ...dalySummary(pack)];
      const registers = Object.assign(filled([...first, 0, pack.cellsMv.length, 1], 0x7f), {
        ...{ 0x48: 2, 0x4b: remaining(pack) / 10, 0x4c: pack.cycles },
        ...{ 0x52: 1, 0x53: pack.cellLow ? 0 : 1, 0x6d: pack.cellLow ? 2 << 3 : 0 },
      });
      return { 3: [[0, words(...registers)]] };
    },
  },
  jk: {
    baud: 115_200,
    bytesARegister: 1,
    blocks: (pack) => ({
      3: [
        [0x1200, jkLiveBlock(pack, "BE")],
        [0x1400, [...text("JK_PB2A16S20P", 16), ...text("15A", 8), ...text("15.41", 8)]],
      ],
    }),
  },
};

/** JK's live values. Modbus has them in the byte order "BE", and its own frames in "LE". */
export function jkLiveBlock(pack, order) {
  const block = Buffer.alloc(293);
  const put = (offset, length, value) => block[`writeInt${order}`](value, offset, length);
  pack.cellsMv.forEach((mv, index) => put(2 * index, 2, mv));
  for (const offset of [0x8a, 0x9c, 0x9e]) put(offset, 2, pack.tempC * 10);
  const longs = { 0x40: 0xffff, 0x90: packMv(pack), 0x98: Math.round(pack.currentA * 1000), 0xb0: pack.cycles };
  Object.assign(longs, { 0xa0: pack.cellLow ? 1 << 11 : 0, 0xa8: remaining(pack) * 10, 0xac: pack.fullAh * 1000 });
  for (const [offset, value] of Object.entries(longs)) put(Number(offset), 4, value);
  [block[0xa7], block[0xb8], block[0xc0], block[0xc1]] = [pack.socPct, 100, 1, pack.cellLow ? 0 : 1];
  return block;
}

/** Packs with one of the maps above, each at its own address. A read outside a block gets exception 02. */
export class ModbusBank extends Device {
  /** The gap after the page's write ends the frame. */
  static FRAME = /[^]+/;
  /** A pack that sleeps ignores so many more reads. */
  readsToWake = 0;

  constructor(map, packs) {
    super(MAPS[map].baud);
    this.map = MAPS[map];
    this.packs = packs;
  }

  parse(frame) {
    if (frame.length < 8 || !withCrc(frame.subarray(0, -2)).equals(frame)) return;
    const [address, code] = frame;
    return { address, code, start: frame.readUInt16BE(2), count: frame.readUInt16BE(4), isWrite: code > 4 };
  }

  answer({ address, code, start, count }) {
    const pack = this.packs.find((one) => one.address === address);
    if (!pack || this.readsToWake-- > 0) return;
    const sender = address - (this.map.repliesBelow ?? 0);
    if (count > this.map.mostRegisters) return withCrc([sender, code | 0x80, 3]);
    const [step, length] = code === 1 ? [1 / 8, Math.ceil(count / 8)] : [this.map.bytesARegister ?? 2, 2 * count];
    for (const [first, bytes] of this.map.blocks(pack)[code] ?? []) {
      const from = (start - first) * step;
      if (from >= 0 && from + length <= bytes.length) {
        return withCrc([sender, code, length, ...bytes.slice(from, from + length)]);
      }
    }
    return withCrc([sender, code | 0x80, 2]);
  }
}
