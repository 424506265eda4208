import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  { files: ["site/**"], languageOptions: { globals: globals.browser } },
  // These also hold functions that run inside the page.
  { ignores: ["site/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
