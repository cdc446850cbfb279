/** Declared by wasm-bindgen's glue, which runs first. */
declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
};

/** Filled in by the build, so that the service worker changes whenever a file that it caches does. */
declare const BUILD_HASH: string;
