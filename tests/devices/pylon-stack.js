import { sum } from "./device.js";
import { PylonConsole } from "./pylon-console.js";

const POWER_COLUMNS =
  "Volt   Curr   Tempr  BTlow  BThigh BVlow  BVhigh UTlow  UThigh UVlow  UVhigh Base.St  Volt.St  Curr.St  Temp.St  CoulombAH                CoulombWH              Time                 B.V.St   B.T.St   U.V.St   U.T.St   Err Code";
const MODULE_COLUMNS =
  "Index  Volt   Curr   Tempr  BTlow  BThigh BVlow  BVhigh Base.St  Volt.St  Temp.St  CoulombAH                CoulombWH               Time               ";
const CELL_COLUMNS = "Bat  Volt Curr    Tempr   V.State T.State AH(mAH)       WH(mWH)            Bal";
const CHARGE = " 80%          29600 mAH  80%        11903117 mWH 2026-03-14 14:07:10";

const columns = (width, ...entries) => entries.map((entry) => `${entry} `.padEnd(width)).join("");
const range = (values) => [Math.min(...values), Math.max(...values)];

/** The controller of a high-voltage stack. Its one pack has all the cells, in modules of 30. */
export class PylonStack extends PylonConsole {
  lines(line) {
    const [{ cellsMv, currentA, tempC, cellLow }] = this.packs;
    const [ma, milliC, state] = [Math.round(currentA * 1000), tempC * 1000, cellLow ? "UV" : "Normal"];
    const modules = Array.from({ length: cellsMv.length / 30 }, (_, index) => cellsMv.slice(30 * index).slice(0, 30));
    const figures = (cells) => columns(7, sum(cells), ma, milliC + 6000, milliC, milliC, ...range(cells));
    const states = (count) => columns(9, "Dischg", ...Array(count).fill("Normal"));
    const ends = columns(7, milliC, milliC, ...range(modules.map(sum)));
    const cell = (mv, index) => columns(5, index, mv) + columns(8, ma, milliC, "Normal", "Normal");
    return {
      pwr: [
        `DC Volt        : ${sum(cellsMv)}`,
        POWER_COLUMNS,
        `${figures(cellsMv)}${ends}${states(3)}${CHARGE}  ${columns(9, state, "Normal", "Normal", "Normal")}0x0`,
      ],
      unit: [MODULE_COLUMNS, ...modules.map((cells, at) => columns(7, at + 1) + figures(cells) + states(2) + CHARGE)],
      bat: [CELL_COLUMNS, ...cellsMv.map((mv, index) => `${cell(mv, index)} 80%    29600  80%        97675   N`)],
      info: ["Device address      : 1", "Device name         : Force_H2", `Cell Number         : ${cellsMv.length}`],
    }[line];
  }
}
