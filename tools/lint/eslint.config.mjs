import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/node_modules", "target", "fuzz", "**/onelook-output", "crates/driver/src/web/bundles"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", "no-shadow": "error" } },
  {
    // Plain scripts that share one scope. The type checker, which sees them together, finds undefined names.
    files: ["crates/**/*.js", "features/app/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off" },
  },
  { files: ["crates/driver/src/web/js/**/*.js"], languageOptions: { sourceType: "module" } },
  { files: ["**/*.jsx"], languageOptions: { globals: globals.browser, parserOptions: { ecmaFeatures: { jsx: true } } }, rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^[A-Z]" }] } },
  { files: ["**/*.mjs", "**/*.cjs"], languageOptions: { globals: { ...globals.node, document: "readonly" } } },
];
