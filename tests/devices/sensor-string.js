import { Device, sum } from "./device.js";

const MONITOR = 0xf1;
const BROADCAST = 0xff;
const READS = new Set([0x01, 0x02, 0x03, 0x04, 0x50, 0x51, 0x60, 0x61, 0x62, 0x63]);
const POWER_ON_WINDOW_MS = 3000;
const RESISTANCE_REST_MS = 10 * 60_000;
const RESISTANCE = { fresh: 0x00, cached: 0x01, overRange: 0x02 };

/** `value` fills three bytes, lowest first, and `top` is the fourth. */
export function sensorFrame(address, code, value = 0, top = 0) {
  const body = [address, code, value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, top];
  return Buffer.from([0xeb, 0x90, ...body, sum(body) & 0xff, 0x16]);
}

/** The sensor on one healthy 12 V block on float. Any field may be given, or changed later. */
export class Sensor {
  tempC = 25;
  overRange = false;
  version = 0x0101010a;
  /** Older firmware does not answer 63H. */
  hasFineVoltage = true;
  silent = false;
  poweredOnAt = -Infinity;
  resistanceTestedAt = -Infinity;

  constructor(address, fields = {}) {
    this.address = address;
    this.id = 5000 + address;
    this.voltageV = (13_600 + (address % 50)) / 1000;
    this.resistanceUohm = 4000 + address;
    Object.assign(this, fields);
  }

  obey(code, data) {
    if (code === 0xa0 || (code === 0xa1 && Date.now() - this.poweredOnAt < POWER_ON_WINDOW_MS)) {
      this.address = data[0];
      return sensorFrame(this.address, code);
    }
    if (code === 0x30) {
      this.id = Buffer.from(data).readUInt32LE();
      return sensorFrame(this.address, code);
    }
    const reply = this.#read(code);
    return reply && sensorFrame(this.address, code, ...reply);
  }

  #read(code) {
    switch (code) {
      case 0x50:
        return [this.id, this.id >>> 24];
      case 0x51:
        return [this.version, this.version >>> 24];
      case 0x60:
        return [Math.round(this.voltageV * 1000)];
      case 0x61:
        return [Math.round(this.tempC * 10)];
      case 0x62:
        return this.#testResistance();
      case 0x63:
        return this.hasFineVoltage && [Math.round(this.voltageV * 10_000)];
    }
  }

  #testResistance() {
    if (this.overRange) return [0, RESISTANCE.overRange];
    if (Date.now() - this.resistanceTestedAt < RESISTANCE_REST_MS) return [this.resistanceUohm, RESISTANCE.cached];
    this.resistanceTestedAt = Date.now();
    return [this.resistanceUohm, RESISTANCE.fresh];
  }
}

/**
 * Sensors at addresses 1 to N but for `gaps`, or those given, and the string's monitor.
 * For an adapter that echoes, set `wire.echo`.
 */
export class SensorString extends Device {
  // eslint-disable-next-line no-control-regex -- a frame ends in 16H
  static FRAME = /\xeb\x90.{7}\x16/s;
  /** The target of the last balancing broadcast. */
  balancingMv;

  constructor({ sensors = 4, gaps = [], monitor = true, baud = 9600 } = {}) {
    super(baud);
    const all = Array.isArray(sensors) ? sensors : Array.from({ length: sensors }, (_, index) => new Sensor(index + 1));
    this.sensors = all.filter(({ address }) => !gaps.includes(address));
    this.monitor = monitor && { currentA: 0.11, ripplePct: 1.25, tempC: 26.1 };
  }

  /** As the monitor gives it, to 10 mV. */
  get voltageV() {
    return Math.round(sum(this.sensors.map((sensor) => sensor.voltageV)) * 100) / 100;
  }

  sensor(address) {
    return this.sensors.find((sensor) => sensor.address === address);
  }

  /** Connects a sensor to its block: it announces itself, and takes A1H for 3 s. */
  powerOn(sensor = new Sensor(0)) {
    if (!this.sensors.includes(sensor)) this.sensors.push(sensor);
    sensor.poweredOnAt = Date.now();
    this.send(sensorFrame(0x00, 0xa1, 0x020304, 0x01));
    return sensor;
  }

  parse(frame) {
    const [address, code, ...data] = frame.subarray(2, 8);
    return (sum(frame.subarray(2, 8)) & 0xff) === frame[8] && { address, code, data, isWrite: !READS.has(code) };
  }

  answer({ address, code, data }) {
    if (address === MONITOR) return this.#askMonitor(code);
    if (address === BROADCAST) return this.#broadcast(code, data);
    const addressed = this.sensors.filter((sensor) => sensor.address === address && !sensor.silent);
    const [reply, collision] = addressed.map((sensor) => sensor.obey(code, data)).filter(Boolean);
    // Two sensors at one address talk over each other, and are never quite in step.
    return collision ? reply.map((byte, index) => (index < 4 ? byte : byte & (collision[index] >> 1))) : reply;
  }

  #askMonitor(code) {
    if (!this.monitor) return;
    const { currentA, ripplePct, tempC } = this.monitor;
    const value = { 0x01: this.voltageV * 100, 0x02: currentA * 100, 0x03: ripplePct * 100, 0x04: tempC * 10 }[code];
    return value !== undefined && sensorFrame(MONITOR, code, Math.round(value));
  }

  #broadcast(code, data) {
    if (code === 0xc0) this.balancingMv = Buffer.from(data).readUIntLE(0, 3);
    if (code === 0xa0) for (const sensor of this.sensors) sensor.address = data[0];
  }
}
