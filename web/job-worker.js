// Runs the wasm's `main` on one job of src/browser/worker.rs, then posts null, or a text if it failed.

onmessage = ({ data: job }) => {
  let panic = "";
  const reportPanic = (/** @type {string} */ detail) => (panic = detail);
  Object.assign(globalThis, { cellwire: { job, reportPanic } });
  try {
    wasm_bindgen.initSync({ module: job.module });
    postMessage(null);
  } catch (error) {
    postMessage(panic || String(error));
  }
  close();
};
