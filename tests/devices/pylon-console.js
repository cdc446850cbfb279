import { Device } from "./device.js";
import { packMv } from "./modbus-bank.js";

const ACTIONS = /^(t?shut|trst|tsleep|tchgcmd|tdsgcmd|updata|datac|logc|ctrl|login|disp|time .)/;
const PACK_COLUMNS =
  "Power Volt   Curr   Tempr  Tlow   Thigh  Vlow   Vhigh  Base.St  Volt.St  Curr.St  Temp.St  Coulomb  Time                 B.V.St   B.T.St  ";
const CELL_COLUMNS =
  "Battery  Volt     Curr     Tempr    Base State   Volt. State  Curr. State  Temp. State  Coulomb     ";

/** Sets each entry under its column's name. */
function table(heading, rows) {
  const widths = heading.match(/\S+( State)? */g).map((name) => name.length);
  const lines = rows.map((row) => widths.map((width, index) => String(row[index] ?? "-").padEnd(width)).join(""));
  return [heading, ...lines];
}

function packRow(number, pack) {
  if (!pack) return Object.assign([number], { 8: "Absent" });
  const [milliC, state] = [pack.tempC * 1000, pack.cellLow ? "UV" : "Normal"];
  return [
    ...[number, packMv(pack), Math.round(pack.currentA * 1000), milliC + 2000, milliC, milliC],
    ...[Math.min(...pack.cellsMv), Math.max(...pack.cellsMv), "Dischg", "Normal", "Normal", "Normal"],
    ...[`${pack.socPct}%`, "2026-03-14 14:07:10", state, "Normal"],
  ];
}

/** The console of a Pylontech stack's master. All that it hears, junk too, goes into its line. */
export class PylonConsole extends Device {
  static FRAME = /[^\r\n]*[\r\n]/;

  constructor(packs) {
    super(115_200);
    this.packs = packs;
  }

  parse(frame) {
    const line = frame.toString("latin1").slice(0, -1);
    return { line, isWrite: ACTIONS.test(line) };
  }

  answer({ line }) {
    const lines = this.lines(line);
    const body = lines ? `${lines.join("\r\r\n")}\r\n\rCommand completed successfully` : `Unknown command '${line}'`;
    return Buffer.from(`${line}\n\r@\r\r\n${body}\r\n\r$$\r\n\rpylon>`, "latin1");
  }

  lines(line) {
    const packAt = (number) => this.packs.find((pack) => pack.address === number);
    if (line === "pwr")
      return table(
        PACK_COLUMNS,
        [1, 2, 3, 4, 5, 6, 7, 8].map((number) => packRow(number, packAt(number))),
      );
    const [, command, number] = /^(bat|info|stat) (\d+)$/.exec(line) ?? [];
    const pack = packAt(Number(number));
    if (!pack) return;
    if (command === "info")
      return [`Device address      : ${number}`, "Device name         : US5000", `Barcode             : PY${number}`];
    if (command === "stat")
      return [`Device address${number.padStart(12)}`, `CYCLE Times     :${String(pack.cycles).padStart(9)}`];
    const rest = [Math.round(pack.currentA * 1000), pack.tempC * 1000, "Dischg", "Normal", "Normal", "Normal"];
    return table(
      CELL_COLUMNS,
      pack.cellsMv.map((mv, index) => [index, mv, ...rest, ` ${pack.socPct}%      80000 mAH`]),
    );
  }
}
