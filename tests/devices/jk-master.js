import { sum } from "./device.js";
import { jkLiveBlock, withCrc } from "./modbus-bank.js";

const BAUD = 115_200;

export function jkFrame(pack) {
  const frame = [0x55, 0xaa, 0xeb, 0x90, 0x02, 0x00, ...jkLiveBlock(pack, "LE")];
  return Buffer.from([...frame, sum(frame) & 0xff, ...withCrc([pack.address, 0x10, 0x16, 0x20, 0x00, 0x01])]);
}

/** A JK bank's own bus. The pack at address 0 sends its frame unasked, and calls for the others' with a write. */
export class JkMaster {
  constructor(packs) {
    this.packs = packs;
  }

  connect(wire) {
    let turn = 0;
    wire.repeat(200, async () => {
      const pack = this.packs[turn++ % this.packs.length];
      if (pack.address > 0) await wire.send(withCrc([pack.address, 0x10, 0x16, 0x20, 0, 1, 2, 0, 0]), BAUD);
      await wire.send(jkFrame(pack), BAUD);
    });
  }
}
