import { Device } from "./device.js";
import { PACE_READS, PacePack } from "./pace-pack.js";
import { packFrame, parsePackFrame } from "./ydt1363.js";

const ALL_PACKS = 0xff;
/** Discovery may send these two before it knows the maker. A PACE pack refuses them. */
const OTHER_MAKERS_READS = new Set([0x4f, 0x51]);

/**
 * PACE packs at addresses 1 to N, or those given. On "rs232" the first is cabled, answers at any address and relays
 * 42H and 44H. On "rs485" each answers at its own. With `relaysAll` off, the master answers FF with itself alone.
 */
export class PaceBank extends Device {
  static FRAME = /~(?:[0-9A-F]{2}){8,}\r/;

  constructor({ packs = 1, link = "rs232", baud = 9600, relaysAll = true } = {}) {
    super(baud);
    this.packs = Array.isArray(packs) ? packs : Array.from({ length: packs }, (_, index) => new PacePack(index + 1));
    this.link = link;
    this.relaysAll = relaysAll;
  }

  pack(address) {
    return this.packs.find((pack) => pack.address === address);
  }

  parse(frame) {
    const request = parsePackFrame(frame);
    return { ...request, isWrite: !PACE_READS.has(request.code) && !OTHER_MAKERS_READS.has(request.code) };
  }

  answer({ address, cid1, code, info, fault }) {
    const pack = this.link === "rs232" ? this.packs[0] : this.pack(address);
    if (!pack || pack.silent || cid1 !== 0x46) return;
    const reply = fault ? { code: fault } : this.#obey(pack, code, info);
    return reply && packFrame({ address: pack.address, ...reply });
  }

  #obey(pack, code, info) {
    const reachable = this.link === "rs232" ? this.packs.filter(({ silent }) => !silent) : [pack];
    if (code === 0x90) return { code: 0x00, info: [this.link === "rs232" ? reachable.length : pack.address] };
    if (code !== 0x42 && code !== 0x44) return pack.obey(code, info);

    const [wanted] = info;
    const all = this.relaysAll ? reachable : [pack];
    const chosen = wanted === ALL_PACKS ? all : reachable.filter(({ address }) => address === wanted);
    if (chosen.length === 0) return;
    const records = chosen.flatMap((one) => (code === 0x42 ? one.analogRecord() : one.statusRecord()));
    return { code: 0x00, info: [0x00, wanted === ALL_PACKS ? chosen.length : wanted, ...records] };
  }
}
