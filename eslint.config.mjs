import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["gilab/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["tools/lite/page.js"], languageOptions: { globals: globals.browser, sourceType: "script" } },
  { files: ["tools/lite/run.mjs"], languageOptions: { globals: globals.node } },
];
