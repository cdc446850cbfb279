// The mocks are the reference for the other tests, so they are held to the makers' example frames.
import { expect, test } from "@playwright/test";
import { hex } from "./device.js";
import { PaceBank } from "./pace-bank.js";
import { PacePack } from "./pace-pack.js";
import { LAYOUTS, PowerBoard } from "./power-board.js";
import { Sensor, SensorString } from "./sensor-string.js";
import { packFrame, parsePackFrame } from "./ydt1363.js";

const unspaced = (text) => text.replaceAll(" ", "");
const ask = (device, request) => hex(device.answer(device.parse(Buffer.from(unspaced(request), "hex"))) || []);

function askPack(bank, address, code, ...info) {
  const reply = bank.answer(bank.parse(packFrame({ address, code, info })));
  return reply && parsePackFrame(reply);
}

test("a pack gives the spec's 42H reply", () => {
  const pack = new PacePack(0, {
    cellsMv: [3394, 3348, 3347, 3347, 3347, 3347, 3347, 3347, 3345, 3346, 3347, 3345, 3345, 3346, 3344, 3347],
    tempsC: [26.9, 26.9, 27, 26.8, 26.5, 27.5],
    ...{ remainingAh: 47.5, fullAh: 50, designAh: 50, cycles: 0 },
  });
  const bank = new PaceBank({ packs: [pack] });
  const reply = bank.answer(bank.parse(Buffer.from("~25004642E002FFFD06\r")));
  expect(reply.toString()).toMatch(/^~25004600F07A0001100D42.*0BBD0000D155128E03138800001388E3AC\r$/);
});

test("RS232 relays only 42H and 44H, and RS485 answers by address", () => {
  const [rs232, rs485] = ["rs232", "rs485"].map((link) => new PaceBank({ packs: 3, link }));
  expect(askPack(rs232, 9, 0x90)).toMatchObject({ address: 1, info: [3] });
  expect(askPack(rs232, 0, 0x44, 0xff).info).toHaveLength(2 + 3 * 36);
  expect(askPack(rs232, 2, 0xc2).info).toEqual(askPack(rs485, 1, 0xc2).info);
  expect(askPack(rs485, 2, 0x42, 2).address).toBe(2);
  expect(askPack(rs485, 4, 0x42, 4)).toBeUndefined();
});

test("a pack keeps its MOSFET interlocks", () => {
  const bank = new PaceBank();
  expect(askPack(bank, 1, 0x9a, 1)).toMatchObject({ code: 0x00, info: [0x0c] });
  expect(askPack(bank, 1, 0x9b, 1)).toMatchObject({ code: 0x09, info: [0x0c] });
  askPack(bank, 1, 0x9a, 0);
  bank.pack(1).currentA = -5;
  expect(askPack(bank, 1, 0x9a, 1).code).toBe(0x09);
});

test("a pack keeps its controls and its clock, and ends its history", () => {
  const bank = new PaceBank();
  expect(askPack(bank, 1, 0x99, 0x07).info).toEqual([0x07, 0x21]);
  askPack(bank, 1, 0xb2, 30, 2, 3, 4, 5, 6);
  expect(askPack(bank, 1, 0xb1).info.slice(0, 4)).toEqual([30, 2, 3, 4]);
  expect(askPack(bank, 1, 0xa1, 0, 11).info).toHaveLength(72);
  expect(askPack(bank, 1, 0xa1, 0, 12)).toMatchObject({ code: 0x00, info: [] });
});

test("sensors and the monitor give the spec's replies", () => {
  const sensor = new Sensor(4, { voltageV: 12.357, tempC: 32.1, resistanceUohm: 34_123, id: 666 });
  const string = new SensorString({ sensors: [sensor] });
  for (const [request, reply] of [
    ["EB 90 04 60 00 00 00 00 64 16", "EB 90 04 60 45 30 00 00 D9 16"],
    ["EB 90 04 61 00 00 00 00 65 16", "EB 90 04 61 41 01 00 00 A7 16"],
    ["EB 90 04 50 00 00 00 00 54 16", "EB 90 04 50 9A 02 00 00 F0 16"],
    // The spec's own sums of the version and of the cached resistance are wrong.
    ["EB 90 04 51 00 00 00 00 55 16", "EB 90 04 51 0A 01 01 01 62 16"],
    ["EB 90 04 62 00 00 00 00 66 16", "EB 90 04 62 4B 85 00 00 36 16"],
    ["EB 90 04 62 00 00 00 00 66 16", "EB 90 04 62 4B 85 00 01 37 16"],
    ["EB 90 F1 02 00 00 00 00 F3 16", "EB 90 F1 02 0B 00 00 00 FE 16"],
    ["EB 90 04 A0 03 00 00 00 A7 16", "EB 90 03 A0 00 00 00 00 A3 16"],
    ["EB 90 FF A0 00 00 00 00 9F 16", ""],
    ["EB 90 00 A1 04 00 00 00 A5 16", ""],
  ]) {
    expect(ask(string, request), request).toBe(unspaced(reply));
  }
  sensor.poweredOnAt = Date.now();
  expect(ask(string, "EB 90 00 A1 04 00 00 00 A5 16")).toBe(unspaced("EB 90 04 A1 00 00 00 00 A5 16"));
});

test("the board gives the spec's gauge report, and switches a rail", () => {
  const gauge = { cycles: 1, fullMah: 3064, remainingMah: 0, status: 0x02d0, minutesToFull: 0xffff };
  const board = new PowerBoard({ gauge: { ...gauge, voltageMv: 11_808, currentMa: 0 } });
  expect(hex(board.gaugeReport())).toBe("AAAAAA0016FE8100010BF80CE4000002D0FFFF0BC72E20000079FFFFFF");
  expect(ask(board, "AA 55 02 03 00 FF")).toBe("55AA020300FF");
  expect(ask(board, "AA 55 01 03 00 FF")).toBe("55AA010300FF");
  expect(ask(board, "AA 55 01 05 00 FF")).toBe("55AAFFFFFFFF");
});

test("the board's three layouts have their lengths", () => {
  const sizes = (board) => [board.adcReport(), board.gaugeReport()].flatMap((frame) => [frame[4], frame.length]);
  expect(LAYOUTS.map((layout) => sizes(new PowerBoard({ layout })))).toEqual([
    [24, 31, 22, 29],
    [22, 31, 20, 29],
    [22, 31, 33, 42],
  ]);
});
