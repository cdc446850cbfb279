import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "fuzz", "target", "test-results"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { ignores: ["web/**"], languageOptions: { globals: globals.node } },
  // Their callbacks run in the page.
  { files: ["tests/**", "benches/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["web/**/*.js"],
    languageOptions: { globals: { ...globals.browser, wasm_bindgen: "readonly", BUILD_HASH: "readonly" } },
  },
];
