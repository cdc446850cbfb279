// Runs the wasm's `main` on one job of src/browser/worker.rs. A text that it posts says why it failed.

onunhandledrejection = ({ reason }) => postMessage(String(reason));

onmessage = ({ data: job }) => {
  const reportPanic = (/** @type {string} */ detail) => postMessage(detail);
  /** @type {ArrayBuffer[]} */
  const spareBuffers = [];
  onmessage = ({ data }) => spareBuffers.push(data);
  Object.assign(globalThis, { cellwire: { job: { ...job, spareBuffers }, reportPanic } });
  wasm_bindgen.initSync({ module: job.module });
};
