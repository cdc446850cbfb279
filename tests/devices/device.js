import { setTimeout as sleep } from "node:timers/promises";

export const hex = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase();
export const sum = (bytes) => bytes.reduce((total, byte) => total + byte, 0);
/** Big-endian 16-bit words, negative ones in two's complement. */
export const words = (...values) => values.flatMap((value) => [(value >> 8) & 0xff, value & 0xff]);

/**
 * What all mock devices share. They are written from the makers' documents, and share no code with the app.
 * A subclass has `static FRAME`, which finds a request in Latin-1 text, `parse(frame)` and `answer(request)`.
 */
export class Device {
  /** Each request heard at this device's speed: `{ hex, isWrite, ... }`. A code not known as a read is a write. */
  requests = [];
  /** While true it hears requests, and neither acts on them nor answers. */
  silent = false;
  /** While true it acts on requests, and its replies are lost. */
  loseReplies = false;
  replyDelayMs = 5;
  #heard = "";

  constructor(baud) {
    this.baud = baud;
  }

  get writes() {
    return this.requests.filter((request) => request.isWrite);
  }

  connect(wire) {
    this.wire = wire;
    wire.on("data", (bytes, baud) => baud === this.baud && this.#hear(bytes));
  }

  send(bytes) {
    return this.wire.send(bytes, this.baud);
  }

  #hear(bytes) {
    this.#heard += bytes.toString("latin1");
    for (let match; (match = this.constructor.FRAME.exec(this.#heard));) {
      this.#heard = this.#heard.slice(match.index + match[0].length);
      const frame = Buffer.from(match[0], "latin1");
      const request = this.parse(frame);
      if (request) this.#serve({ hex: hex(frame), ...request });
    }
  }

  async #serve(request) {
    this.requests.push(request);
    const reply = this.silent ? undefined : this.answer(request);
    if (!reply || this.loseReplies) return;
    await sleep(this.replyDelayMs);
    await this.send(reply);
  }
}
