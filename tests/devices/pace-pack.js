import { sum, words } from "./device.js";

const REFUSED = 0x09;
const INVALID_COMMAND = 0x04;
const kelvin = (...celsius) => words(...celsius.map((degrees) => Math.round(degrees * 10) + 2730));
const hundredths = (...values) => words(...values.map((value) => Math.round(value * 100)));
const padded = (text) => [...Buffer.from(text.padEnd(20).slice(0, 20), "latin1")];
const ok = (info = []) => ({ code: 0x00, info });

function timeBytes(ms) {
  const [year, ...rest] = new Date(ms).toISOString().split(/\D/, 6).map(Number);
  return [year - 2000, ...rest];
}

/** What each command 99H does to the control byte: [bit, new value]. */
const CONTROLS = {
  0x06: [5, 0],
  0x07: [5, 1],
  0x08: [3, 0],
  0x09: [3, 1],
  0x0a: [4, 0],
  0x0b: [4, 1],
  0x0c: [0, 0],
  0x0d: [0, 1],
};

/** The reply's INFO by read code. */
const defaultSettings = () => ({
  0xd1: [1, ...words(3550, 3650, 3400), 10],
  0xd3: [1, ...words(2850, 2600, 2950), 10],
  0xd5: [1, ...words(56800, 58400, 54400), 10],
  0xd7: [1, ...words(45600, 41600, 47200), 10],
  0xd9: [1, ...words(102, 108), 10],
  0xdb: [1, ...words(-103, -109), 10],
  0xe3: [...words(160), 4, 0, 160, 4],
  0xe5: [10],
  0xdd: [1, ...kelvin(50, 55, 48, 55, 60, 53)],
  0xdf: [1, ...kelvin(2, -3, 1, -14, -19, -13)],
  0xe1: [1, ...kelvin(88, 105, 80)],
  0xe7: [1, ...kelvin(-18, -24, -17, 62, 68, 60)],
  0xb6: words(3420, 25),
  0xa0: words(3050, 6),
  0xaf: [...words(56200, 1800), 8],
  0xed: words(95),
  0xeb: [1, 1, 0],
});

export const PACE_READS = new Set([
  ...[0x42, 0x44, 0x90, 0xa1, 0xa6, 0xb1, 0xc1, 0xc2],
  ...Object.keys(defaultSettings()).map(Number),
]);

/** One healthy 16-cell pack, whose voltage differs with its address. Any field may be given, or changed later. */
export class PacePack {
  tempsC = [24.1, 24.3, 24.2, 24.4, 26.5, 25.0];
  currentA = 0;
  remainingAh = 80;
  fullAh = 100;
  designAh = 100;
  cycles = 140;
  /** The bytes that real packs send after the spec's 42H and 44H records. */
  analogTail = [];
  statusTail = [];
  /** Alarm codes by cell or sensor number, as in `{ 11: 0x01 }`. */
  cellAlarms = {};
  tempAlarms = {};
  /** Charge current, pack voltage, discharge current. */
  packAlarms = [0, 0, 0];
  protection = [0, 0];
  warnings = [0, 0];
  fault = 0;
  control = 0x01;
  /** Cell numbers from 1. */
  balancing = [];
  chargeMosfet = true;
  dischargeMosfet = true;
  version = "MOCK16S100A-1.00";
  /** The pack's clock, read as UTC, less the real time. */
  clockOffsetMs = 0;
  settings = defaultSettings();
  historyLength = 12;
  /** While true it is missing from the bank. */
  silent = false;

  constructor(address, fields = {}) {
    this.address = address;
    this.cellsMv = Array.from({ length: 16 }, (_, cell) => 3300 + address + (cell % 4));
    this.bmsSerial = `BMS-${1000 + address}`;
    this.packSerial = `PACK-${2000 + address}`;
    Object.assign(this, fields);
  }

  get voltageV() {
    return sum(this.cellsMv) / 1000;
  }

  analogRecord() {
    const capacities = [...hundredths(this.fullAh), ...words(this.cycles), ...hundredths(this.designAh)];
    return [...this.#measurements(), 3, ...capacities, ...this.analogTail];
  }

  statusRecord() {
    const codes = (items, alarms) => [items.length, ...items.map((_, index) => alarms[index + 1] ?? 0)];
    const balancing = sum(this.balancing.map((cell) => 1 << (cell - 1)));
    return [
      ...codes(this.cellsMv, this.cellAlarms),
      ...codes(this.tempsC, this.tempAlarms),
      ...this.packAlarms,
      ...this.protection,
      ...[this.#indicator(), this.control, this.fault, balancing & 0xff, balancing >> 8],
      ...this.warnings,
      ...this.statusTail,
    ];
  }

  /** Answers a command that is never relayed, with `{ code, info }`. */
  obey(code, info) {
    switch (code) {
      case 0x99:
        return this.#setControl(info[0]);
      case 0x9a:
        return this.#switchMosfet("chargeMosfet", info[0], !this.dischargeMosfet || this.currentA < 0);
      case 0x9b:
        return this.#switchMosfet("dischargeMosfet", info[0], !this.chargeMosfet || this.currentA > 0);
      case 0xa1:
        return ok(this.#historyRecord((info[0] << 8) | info[1]));
      case 0xa6:
        return ok(hundredths(this.remainingAh, this.fullAh, this.designAh));
      case 0xb1:
        return ok(timeBytes(Date.now() + this.clockOffsetMs));
      case 0xb2:
        return this.#setClock(info);
      case 0xc1:
        return ok(padded(this.version));
      case 0xc2:
        return ok([...padded(this.bmsSerial), ...padded(this.packSerial)]);
      default:
        return code in this.settings ? ok(this.settings[code]) : { code: INVALID_COMMAND };
    }
  }

  #measurements() {
    return [
      ...[this.cellsMv.length, ...words(...this.cellsMv)],
      ...[this.tempsC.length, ...kelvin(...this.tempsC)],
      ...[...hundredths(this.currentA), ...words(sum(this.cellsMv)), ...hundredths(this.remainingAh)],
    ];
  }

  #indicator() {
    return 0x08 | (this.dischargeMosfet << 2) | (this.chargeMosfet << 1);
  }

  /** One an hour, back from noon on 2025-06-01. */
  #historyRecord(index) {
    if (!(index < this.historyLength)) return [];
    const time = timeBytes(Date.UTC(2025, 5, 1, 12 - index));
    return [...time, ...this.#measurements(), ...hundredths(this.fullAh), ...Array(12).fill(0)];
  }

  #setControl(command) {
    if (!(command in CONTROLS)) return { code: REFUSED };
    const [bit, value] = CONTROLS[command];
    this.control = (this.control & ~(1 << bit)) | (value << bit);
    return ok([command, this.control]);
  }

  #switchMosfet(mosfet, command, interlocked) {
    const allowed = command === 0x00 || (command === 0x01 && !interlocked);
    if (allowed) this[mosfet] = command === 0x00;
    return { code: allowed ? 0x00 : REFUSED, info: [this.#indicator()] };
  }

  #setClock(info) {
    if (info.length !== 6) return { code: REFUSED };
    const [year, month, ...rest] = info;
    this.clockOffsetMs = Date.UTC(2000 + year, month - 1, ...rest) - Date.now();
    return ok();
  }
}
