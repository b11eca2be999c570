import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "reports/"] },
  js.configs.recommended,
  {
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["templates/**/*.js"], languageOptions: { globals: globals.browser } },
];
