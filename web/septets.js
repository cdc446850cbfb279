// Bytes as text that may stand in a script element: seven bits to each byte of UTF-8, where base64 has six.

/** An HTML parser or a change of line endings would alter these. Each goes with the next septet, in two bytes. */
const UNSAFE = [..."\0\n\r<"].map((character) => character.charCodeAt(0));
/** Such pairs begin past the control characters of Latin-1. */
const FIRST_PAIR = 2;

/** @param {Uint8Array} bytes */
export function toSeptets(bytes) {
  /** @param {number} bit where it begins */
  const septet = (bit) => (((bytes[bit >> 3] << 8) | bytes[(bit >> 3) + 1]) >> (9 - (bit & 7))) & 0x7f;
  let text = "";
  for (let bit = 0; bit < bytes.length * 8; bit += 7) {
    const unsafe = UNSAFE.indexOf(septet(bit));
    if (unsafe >= 0) bit += 7;
    text += String.fromCharCode(unsafe < 0 ? septet(bit) : ((FIRST_PAIR + unsafe) << 7) | septet(bit));
  }
  return text;
}

/** The result may end in a zero more than was written. @param {string} text */
export function fromSeptets(text) {
  const bytes = new Uint8Array(text.length * 2);
  let [count, held, bits] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    held = code < 0x80 ? (held << 7) | code : (held << 14) | (UNSAFE[(code >> 7) - FIRST_PAIR] << 7) | (code & 0x7f);
    for (bits += code < 0x80 ? 7 : 14; bits >= 8; bits -= 8) bytes[count++] = held >> (bits - 8);
  }
  return bytes.subarray(0, count);
}
