// Unpacks one part of the wasm.
import { unpackPart } from "./part.js";

onmessage = ({ data: part }) => {
  const bytes = unpackPart(part);
  postMessage(bytes, [bytes.buffer]);
};
