import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const BITS_PER_BYTE = 10;
/** About what a USB adapter gathers before it hands bytes over. */
const PIECE_MS = 4;

export const wireTimeMs = (byteCount, baud) => (byteCount * BITS_PER_BYTE * 1000) / baud;

/** The devices' end of one adapter's cable. Emits "data" (bytes, baud) once what the page sent has crossed it. */
export class Wire extends EventEmitter {
  /** Whether the page hears its own bytes back, as with some RS485 adapters. */
  echo = false;
  /** All that the page sent, at any speed: `{ bytes, baud, at }`. */
  sent = [];
  #order;
  #closed = false;
  #fromPage = Promise.resolve();
  #toPage = Promise.resolve();

  constructor(order) {
    super();
    this.#order = order;
    this.setMaxListeners(0);
  }

  /** Puts a device of ../devices on the line, and returns it. */
  attach(device) {
    device.connect(this);
    return device;
  }

  /** Sends to the page at wire speed, after all that was sent before. At another speed the page gets junk. */
  send(bytes, baud) {
    this.#toPage = this.#toPage.then(() => this.#pace(Buffer.from(bytes), baud));
    return this.#toPage;
  }

  /** Repeats `action` until the rig closes, `periodMs` from one start to the next. */
  async repeat(periodMs, action) {
    while (!this.#closed) await Promise.all([action(), sleep(periodMs)]);
  }

  unplug() {
    this.#order({ plug: false });
  }

  plug() {
    this.#order({ plug: true });
  }

  /** The speed at which the page holds the port open, or null while it is free. */
  async baud() {
    this.#order({ ask: "baud" });
    return (await once(this, "baud"))[0];
  }

  /** Takes a message from adapters.py. */
  receive({ read, baud }) {
    if (read === undefined) return void this.emit("baud", baud);
    const bytes = Buffer.from(read, "hex");
    this.sent.push({ bytes, baud, at: performance.now() });
    this.#fromPage = this.#fromPage.then(async () => {
      await (this.echo ? this.send(bytes, baud) : sleep(wireTimeMs(bytes.length, baud)));
      this.emit("data", bytes, baud);
    });
  }

  close() {
    this.#closed = true;
  }

  /** Each piece is due by the clock, so that late timers do not add up. */
  async #pace(bytes, baud) {
    const start = performance.now();
    const pieceSize = Math.ceil(PIECE_MS / wireTimeMs(1, baud));
    for (let from = 0; from < bytes.length && !this.#closed; from += pieceSize) {
      const piece = bytes.subarray(from, from + pieceSize);
      await sleep(Math.max(0, start + wireTimeMs(from + piece.length, baud) - performance.now()));
      this.#order({ write: piece.toString("hex"), baud });
    }
  }
}
