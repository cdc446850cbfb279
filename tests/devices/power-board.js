import { Device, sum, words } from "./device.js";

const READS = new Set([0x00, 0x01, 0x03, 0x04, 0x05, 0x06]);
const shortReply = (code, ...data) => Buffer.from([0x55, 0xaa, code, ...data, 0xff]);
const ERROR = shortReply(0xff, 0xff, 0xff);

/** The firmware of the spec, that from 2025-12-23, and that from 2026-01-28. */
export const LAYOUTS = ["spec", "short-length", "long-gauge"];

/**
 * The power board. Any field may be given, or changed later. `reports` is what it sends unasked: "extended" (80H and
 * 81H), "legacy" (22H, after the boot notice), "controller-link" (what the line between its controllers carries), "none".
 */
export class PowerBoard extends Device {
  static FRAME = /\xaa\x55.{3}\xff/s;
  layout = "spec";
  reports = "extended";
  periodMs = 1000;
  /** Printed between the reports of each period. */
  debugText = "";
  rails = [true, true, true, true, true];
  adc = [2400, 3000, 3400, 3600, 3800, 3850, 3900, 3950, 50, 90];
  booted = false;
  shutDown = false;
  /** Raw registers: 0xffff is a failed read. */
  gauge;

  constructor({ baud = 115200, gauge, ...fields } = {}) {
    super(baud);
    Object.assign(this, fields);
    this.gauge = {
      ...{ cycles: 12, fullMah: 3200, designMah: 3300, remainingMah: 2400, status: 0x0080, minutesToFull: 45 },
      ...{ deciKelvin: 3015, voltageMv: 15_872, currentMa: 850, socPct: 75 },
      ...gauge,
    };
  }

  connect(wire) {
    super.connect(wire);
    wire.repeat(this.periodMs, () => !this.silent && !this.shutDown && this.send(this.#unasked()));
  }

  print(text) {
    return this.send(Buffer.from(text));
  }

  adcReport() {
    return this.#report([0x80, ...words(...this.adc)]);
  }

  gaugeReport() {
    const { gauge } = this;
    const capacity = words(gauge.cycles, gauge.fullMah, gauge.designMah, gauge.remainingMah);
    const state = words(gauge.status, gauge.minutesToFull, gauge.deciKelvin, gauge.voltageMv, gauge.currentMa);
    const added = [...words(1500, 16_800, 0x6001, gauge.currentMa, gauge.socPct, gauge.socPct), gauge.socPct & 0xff];
    return this.#report([0x81, ...capacity, ...state, ...(this.layout === "long-gauge" ? added : [])]);
  }

  parse([, , code, ...rest]) {
    return { code, data: rest.slice(0, 2), isWrite: !READS.has(code) };
  }

  answer({ code, data: [rail, value] }) {
    if (this.shutDown || this.reports === "controller-link") return;
    switch (code) {
      case 0x00:
        return shortReply(code, 0, 0);
      case 0x01:
      case 0x02:
        if (rail >= this.rails.length) return ERROR;
        if (code === 0x02) this.rails[rail] = value !== 0;
        return shortReply(code, rail, Number(this.rails[rail]));
      case 0x03:
        return shortReply(code, ...words(...this.adc));
      case 0x04:
        return shortReply(code, ...words(this.gauge.socPct));
      case 0x05:
        return shortReply(code, ...words(this.gauge.deciKelvin));
      case 0x06:
        return shortReply(code, ...words(this.gauge.voltageMv));
      case 0x07:
        this.shutDown = true;
        return;
      case 0x10:
        this.booted = true;
        return shortReply(code, 0, 0);
      default:
        return ERROR;
    }
  }

  #report(data) {
    const lengthCountsItself = this.layout === "spec";
    const body = [...words(1 + data.length + (lengthCountsItself ? 2 : 0)), 0xfe, ...data];
    return Buffer.from([0xaa, 0xaa, 0xaa, ...body, sum(body) & 0xff, 0xff, 0xff, 0xff]);
  }

  #unasked() {
    const text = Buffer.from(this.debugText);
    switch (this.reports) {
      case "extended":
        return [...this.adcReport(), ...text, ...this.gaugeReport()];
      case "legacy":
        return [...text, ...(this.booted ? shortReply(0x22, ...words(...this.adc)) : [])];
      case "controller-link":
        return [0xaa, 0xaa, ...words(...this.adc), 0x00, 0xff];
      default:
        return text;
    }
  }
}
