// The ways in which a log may write its frames.
const pairs = (/** @type {Buffer} */ bytes) => bytes.toString("hex").match(/../g) ?? [];
const PYTHON_ESCAPES = { 9: "\\t", 10: "\\n", 13: "\\r", 92: "\\\\" };

/** As Python's `repr` writes bytes. @param {Buffer} frame */
function python(frame) {
  const quote = frame.includes("'") && !frame.includes('"') ? '"' : "'";
  const spell = (/** @type {number} */ byte) => {
    const character = String.fromCharCode(byte);
    if (character === quote) return `\\${quote}`;
    return PYTHON_ESCAPES[byte] ?? (byte >= 32 && byte < 127 ? character : `\\x${byte.toString(16).padStart(2, "0")}`);
  };
  return `b${quote}${[...frame].map(spell).join("")}${quote}\n`;
}

/** As `hexdump -C` writes a stream. @param {Buffer} stream */
function hexdump(stream) {
  const rows = [];
  for (let at = 0; at < stream.length; at += 16) {
    const bytes = stream.subarray(at, at + 16);
    const halves = [bytes.subarray(0, 8), bytes.subarray(8)].map((half) => pairs(half).join(" ").padEnd(23));
    const shown = bytes.toString("latin1").replace(/[^ -~]/g, ".");
    rows.push(`${at.toString(16).padStart(8, "0")}  ${halves.join("  ")}  |${shown}|\n`);
  }
  return rows.join("");
}

/** @type {Record<string, (frames: Buffer[]) => Buffer>} */
export const NOTATIONS = {
  "spaced hex": (frames) => Buffer.from(frames.map((frame) => `${pairs(frame).join(" ").toUpperCase()}\n`).join("")),
  "~ text": (frames) => Buffer.from(frames.map((frame) => `${frame.toString("latin1")}\n`).join("")),
  "raw bytes": (frames) => Buffer.concat(frames),
  "hex dump": (frames) => Buffer.from(hexdump(Buffer.concat(frames))),
  "Python strings": (frames) => Buffer.from(frames.map(python).join("")),
};
