// Timed logs of the mock devices, as a terminal would save them.
import { hex } from "../devices/device.js";
import { PaceBank } from "../devices/pace-bank.js";
import { PacePack } from "../devices/pace-pack.js";
import { SensorString, sensorFrame } from "../devices/sensor-string.js";
import { packFrame } from "../devices/ydt1363.js";

const START = Date.UTC(2026, 2, 1, 10);

/** Cells lie a few mV apart, as real ones do. `weak` is [pack, cell, mV under the others]. */
export function bankOf(packs, weak = []) {
  const cell = (pack, index) =>
    3295 + ((pack * 7 + index * index * 5) % 13) - (pack === weak[0] && index + 1 === weak[1] ? weak[2] : 0);
  const pack = (address) =>
    new PacePack(address, { cellsMv: Array.from({ length: 16 }, (_, index) => cell(address, index)), currentA: -6.3 });
  return new PaceBank({ packs: Array.from({ length: packs }, (_, index) => pack(index + 1)), link: "rs485" });
}

/** 2 V blocks on float. `odd` has fields by address. */
export function stringOf(blocks, odd = {}) {
  const string = new SensorString({ sensors: blocks });
  for (const sensor of string.sensors) {
    const scatter = (sensor.address * sensor.address * 7) % 23;
    const usual = {
      voltageV: 2.24 + scatter / 1000,
      resistanceUohm: 480 + scatter * 2,
      tempC: 24.5 + (scatter % 9) / 10,
    };
    Object.assign(sensor, usual, odd[sensor.address]);
  }
  return string;
}

function requests(mock, round) {
  if (mock.packs) {
    const ask = (address, code) => packFrame({ address, code, info: [address] });
    return mock.packs.flatMap(({ address }) => [ask(address, 0x42), ask(address, 0x44)]);
  }
  const codes = round === 0 ? [0x60, 0x61, 0x50, 0x51, 0x62] : [0x60, 0x61];
  const blocks = codes.flatMap((code) => mock.sensors.map(({ address }) => sensorFrame(address, code)));
  return [...blocks, ...[0x01, 0x02].map((code) => sensorFrame(0xf1, code))];
}

/** So many polls of each mock, 10 s apart from 10:00:00 on. `change(round)` runs before each. */
export function logOf(mocks, rounds = 4, change = () => {}) {
  const lines = [];
  for (let round = 0; round < rounds; round++) {
    change(round);
    let time = START + round * 10_000;
    const note = (mark, frame) => {
      const text = frame[0] === 0x7e ? frame.toString().trim() : hex(frame).replace(/..\B/g, "$& ");
      lines.push(`[${new Date((time += 2)).toISOString().slice(0, 23).replace("T", " ")}] ${mark}: ${text}`);
    };
    for (const mock of mocks) {
      for (const request of requests(mock, round)) {
        note("TX", request);
        const reply = mock.answer(mock.parse(request));
        if (reply) note("RX", reply);
      }
    }
  }
  return lines.join("\n");
}
