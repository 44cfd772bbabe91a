import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    files: ["templates/js/**/*.js"],
    languageOptions: {
      ecmaVersion: 2022,
      // Browsers refuse modules on a page that is opened from disk.
      sourceType: "script",
      globals: { ...globals.browser, echarts: "readonly", katex: "readonly" },
    },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "A user's text must stay text: build nodes and set textContent.",
        })),
      ],
    },
  },
];
