import { packFrame, parsePackFrame } from "./ydt1363.js";

/** An inverter that polls a PaceBank for 42H and 44H, one exchange a period. The page hears both sides. */
export class ForeignMaster {
  /** May be changed at any time, for a master that starts late or stops. */
  polling;
  exchanges = 0;

  constructor(bank, { periodMs = 500, polling = true } = {}) {
    this.bank = bank;
    this.periodMs = periodMs;
    this.polling = polling;
  }

  connect(wire) {
    wire.repeat(this.periodMs, () => this.polling && this.#poll(wire));
  }

  async #poll(wire) {
    const { packs, baud } = this.bank;
    const turn = this.exchanges++;
    const { address } = packs[Math.floor(turn / 2) % packs.length];
    const request = packFrame({ address, code: turn % 2 ? 0x44 : 0x42, info: [address] });
    await wire.send(request, baud);
    await wire.send(this.bank.answer(parsePackFrame(request)) ?? [], baud);
  }
}
