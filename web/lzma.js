// Unpacks a raw LZMA stream. It is a quarter smaller than gzip's, which is all that a browser unpacks by itself.

/** The packer's options must agree: bits of the last byte that a literal is coded by, and no position bits. */
export const LITERAL_BITS = 4;

// Where each model's probabilities begin in the one table.
const IS_MATCH = 0;
const IS_REPEAT = 12;
const IS_NOT_LAST = 24;
const IS_NOT_SECOND = 36;
const IS_NOT_THIRD = 48;
const IS_LONG = 60;
const SLOTS = 72;
const LOW_BITS = SLOTS + 256;
const ALIGN = LOW_BITS + 128;
const MATCH_LENGTH = ALIGN + 16;
const REPEAT_LENGTH = MATCH_LENGTH + 274;
const LITERALS = REPEAT_LENGTH + 274;
/** Below this state, the last thing was a literal. */
const AFTER_MATCH = 7;
const SIGN = 1 << 31;

/**
 * @param {Uint8Array} packed
 * @param {number} length of the result
 */
export function unpackLzma(packed, length) {
  const odds = new Uint16Array(LITERALS + (0x300 << LITERAL_BITS)).fill(1024);
  // The range coder's two unsigned words, and its place. In an array they stay machine integers.
  const coder = Int32Array.of(-1, new DataView(packed.buffer, packed.byteOffset).getInt32(1), 5);

  function refill() {
    coder[0] <<= 8;
    coder[1] = (coder[1] << 8) | packed[coder[2]++];
  }

  /** @param {number} model */
  function bit(model) {
    if (coder[0] >>> 24 === 0) refill();
    const chance = odds[model];
    const bound = Math.imul(coder[0] >>> 11, chance);
    if ((coder[1] ^ SIGN) < (bound ^ SIGN)) {
      coder[0] = bound;
      odds[model] = chance + ((2048 - chance) >> 5);
      return 0;
    }
    coder[0] -= bound;
    coder[1] -= bound;
    odds[model] = chance - (chance >> 5);
    return 1;
  }

  function evenBit() {
    if (coder[0] >>> 24 === 0) refill();
    coder[0] >>>= 1;
    if ((coder[1] ^ SIGN) < (coder[0] ^ SIGN)) return 0;
    coder[1] -= coder[0];
    return 1;
  }

  /** @param {number} model @param {number} bits */
  function number(model, bits) {
    let node = 1;
    for (let left = bits; left > 0; left--) node = (node << 1) | bit(model + node);
    return node - (1 << bits);
  }

  /** The lowest bit comes first. @param {number} model @param {number} bits */
  function reversed(model, bits) {
    let value = 0;
    for (let place = 0, node = 1; place < bits; place++) {
      node = (node << 1) | bit(model + node);
      value |= (node & 1) << place;
    }
    return value;
  }

  /** @param {number} model */
  function count(model) {
    if (!bit(model)) return 2 + number(model + 2, 3);
    return bit(model + 1) ? 18 + number(model + 18, 8) : 10 + number(model + 10, 3);
  }

  /** @param {number} copied how many bytes the match has */
  function distance(copied) {
    const slot = number(SLOTS + (Math.min(copied - 2, 3) << 6), 6);
    if (slot < 4) return slot + 1;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + reversed(LOW_BITS + base - slot, bits) + 1;
    let middle = 0;
    for (let left = bits - 4; left > 0; left--) middle = (middle << 1) | evenBit();
    return base + (middle << 4) + reversed(ALIGN, 4) + 1;
  }

  /** After a match, the byte that would have gone on with it is a hint. @param {number} model @param {number} hint */
  function hintedLiteral(model, hint) {
    let node = 1;
    for (let mask = 0x100; node < 0x100;) {
      hint <<= 1;
      const hinted = hint & mask;
      node = (node << 1) | bit(model + mask + hinted + node);
      mask &= node & 1 ? hinted : ~hinted;
    }
    return node;
  }

  const out = new Uint8Array(length);
  let [at, state, last, second, third, fourth] = [0, 0, 1, 1, 1, 1];

  /** One literal, or one copy from earlier on. */
  function step() {
    if (!bit(IS_MATCH + state)) {
      const model = LITERALS + 0x300 * (at > 0 ? out[at - 1] >> (8 - LITERAL_BITS) : 0);
      out[at] = state < AFTER_MATCH ? number(model, 8) : hintedLiteral(model, out[at - last]);
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      at++;
      return;
    }
    let [copied, from] = [1, last];
    if (!bit(IS_REPEAT + state)) {
      copied = count(MATCH_LENGTH);
      [from, second, third, fourth] = [distance(copied), last, second, third];
      state = state < AFTER_MATCH ? 7 : 10;
    } else {
      const isNotLast = bit(IS_NOT_LAST + state);
      if (isNotLast) {
        if (!bit(IS_NOT_SECOND + state)) [from, second] = [second, last];
        else if (!bit(IS_NOT_THIRD + state)) [from, second, third] = [third, last, second];
        else [from, second, third, fourth] = [fourth, last, second, third];
      }
      const isLong = isNotLast || bit(IS_LONG + state);
      if (isLong) copied = count(REPEAT_LENGTH);
      state = state < AFTER_MATCH ? (isLong ? 8 : 9) : 11;
    }
    last = from;
    for (const end = at + copied; at < end; at++) out[at] = out[at - from];
  }

  while (at < length) step();
  return out;
}
