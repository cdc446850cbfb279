// The faults that the rig's adapters cannot make. Call these before the page loads, on a page or a context.

/** A browser with no Web Serial. */
export const removeSerial = (target) => target.addInitScript(() => delete Navigator.prototype.serial);

/**
 * Connect gets a port that refuses to open with the error named `openError`, or whose every stream soon ends in the
 * one named `lineError`.
 */
export function scriptPort(target, faults) {
  return target.addInitScript(({ openError, lineError }) => {
    const port = {
      getInfo: () => ({}),
      async open() {
        if (openError) throw new DOMException("Failed to open serial port.", openError);
      },
      async close() {},
      writable: new WritableStream(),
      get readable() {
        const start = (stream) => lineError && setTimeout(() => stream.error(new DOMException("", lineError)), 50);
        return new ReadableStream({ start });
      },
    };
    navigator.serial.requestPort = async () => port;
  }, faults);
}
