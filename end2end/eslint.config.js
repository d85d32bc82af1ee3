import js from "@eslint/js";
import globals from "globals";

// Run from the repository's root, so that it covers the product's scripts too.
export default [
  { ignores: ["target/", "**/node_modules/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["end2end/**", "benchmarks/**"], languageOptions: { globals: globals.node } },
];
