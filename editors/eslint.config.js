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
  // The page's scripts are joined into one, and share its globals.
  { files: ["server/src/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  // Tests also hold functions that run in the page.
  { files: ["**/tests/**"], languageOptions: { globals: globals.browser } },
);
