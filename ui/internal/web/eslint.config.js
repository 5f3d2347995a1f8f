import js from "@eslint/js";
import globals from "globals";

const vendored = { Terminal: "readonly", Go: "readonly", fs: "readonly" };

export default [
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.worker, ...vendored } }, rules: { "no-redeclare": ["error", { builtinGlobals: false }] } },
];
