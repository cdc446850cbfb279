// The faults that the rig's adapters cannot make. Call these before the page loads, on a page or a context.

/** A browser with no Web Serial. */
export const removeSerial = (target) => target.addInitScript(() => delete Navigator.prototype.serial);

/**
 * Connect gets a port that refuses to open with the error named `openError`, or whose every stream soon ends in the
 * one named `lineError`. The page's `scripted` counts its streams, has the signals last set, and can `hear` bytes.
 */
export function scriptPort(target, faults) {
  return target.addInitScript(({ openError, lineError, errorAfterMs = 50 }) => {
    const seen = (globalThis.scripted = { streams: 0 });
    const port = {
      getInfo: () => ({}),
      async open() {
        if (openError) throw new DOMException("Failed to open serial port.", openError);
      },
      async close() {},
      setSignals: async (signals) => void (seen.signals = signals),
      writable: new WritableStream(),
      get readable() {
        const start = (stream) => {
          seen.hear = (bytes) => stream.enqueue(Uint8Array.from(bytes));
          if (lineError) setTimeout(() => stream.error(new DOMException("", lineError)), errorAfterMs);
        };
        seen.streams++;
        return new ReadableStream({ start });
      },
    };
    navigator.serial.requestPort = async () => port;
  }, faults);
}
