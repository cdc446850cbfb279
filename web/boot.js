// Starts the wasm, starts its workers, and speaks for it when it cannot. src/browser/ calls `cellwire`.

/** @type {WebAssembly.Module} */
let compiled;

/**
 * Shows the first failure only: those after it are its consequences.
 * @param {"no-webassembly" | "start-failure" | "crash"} kind a template of index.html
 * @param {unknown} detail
 */
function showFailure(kind, detail) {
  if (document.getElementById("failure")) return;
  const template = /** @type {HTMLTemplateElement} */ (document.getElementById(kind));
  const details = document.createElement("pre");
  details.textContent = String(detail);
  details.style.whiteSpace = "pre-wrap";
  // Modal, so that it covers any other dialog and no control of a dead page can be pressed.
  const dialog = document.createElement("dialog");
  dialog.id = "failure";
  dialog.setAttribute("role", "alertdialog");
  dialog.setAttribute("aria-label", "Cellwire");
  dialog.setAttribute("closedby", "none");
  dialog.style.cssText = "margin:auto;padding:1.5em;max-width:min(40em,90vw);border:3px solid";
  dialog.append(template.content.cloneNode(true), details);
  document.body.append(dialog);
  dialog.showModal?.();
}

/**
 * A stack overflow or a lack of memory traps with no panic before it.
 * @param {unknown} error
 */
function showIfTrap(error) {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) showFailure("crash", error);
}

/**
 * A blob is the only kind of worker that starts from file://.
 * @param {string} source
 */
function startWorker(source) {
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url);
  URL.revokeObjectURL(url);
  return worker;
}

/** @param {string} id */
function textOf(id) {
  return document.getElementById(id)?.textContent ?? "";
}

/** Gzip has a checksum, so a damaged copy fails here. */
function compile() {
  const text = atob(textOf("wasm"));
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const wasm = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(wasm).arrayBuffer().then((bytes) => WebAssembly.compile(bytes));
}

/** A policy either takes WebAssembly away, or leaves it unable to compile even the empty module. */
function hasWebAssembly() {
  try {
    return Boolean(new WebAssembly.Module(new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0])));
  } catch {
    return false;
  }
}

async function start() {
  await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  compiled = await compile();
  addEventListener("error", (event) => showIfTrap(event.error));
  addEventListener("unhandledrejection", (event) => showIfTrap(event.reason));
  await wasm_bindgen({ module_or_path: compiled });
}

Object.assign(globalThis, {
  cellwire: {
    /** @param {string} detail */
    reportPanic: (detail) => showFailure("crash", detail),
    startAlarmWorker: () => startWorker(textOf("alarm-worker")),
    /**
     * @param {Blob} file
     * @param {Uint8Array} options
     */
    startJobWorker(file, options) {
      const worker = startWorker(`${textOf("glue")}\n${textOf("job-worker")}`);
      worker.postMessage({ module: compiled, file, options });
      return worker;
    },
  },
});

start().catch((error) => showFailure(hasWebAssembly() ? "start-failure" : "no-webassembly", error));
