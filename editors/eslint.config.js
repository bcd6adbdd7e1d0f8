// For all the TypeScript and JavaScript in the repository. Run it from the top: see .ci/run.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/target", "**/.tools", "**/node_modules"]),
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  { ignores: ["server/src/**"], languageOptions: { globals: globals.node } },
  // Tests also hold functions that run in the page.
  { files: ["server/src/**", "**/tests/**"], languageOptions: { globals: globals.browser } },
);
