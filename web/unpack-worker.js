// Takes the unpacker while the page is still being read, then the packed wasm, and gives that back compiled.
import { startUnpacker, unpackWasm } from "./unpack.js";

onmessage = ({ data: unpackerText }) => {
  const unpacker = startUnpacker(unpackerText);
  onmessage = async ({ data: packedWasm }) => {
    try {
      postMessage(await WebAssembly.compile(unpackWasm(await unpacker, packedWasm)));
    } catch {
      postMessage(null);
    }
  };
};
