import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Data flows down this list, so a stage may import only from those above it. */
const stages = [
  "syntax",
  "format",
  "check",
  "reference",
  "analysis",
  "tree",
  "code",
  "rules",
  "passes",
  "emit",
  "verify",
  "query",
  "pack",
  "editor",
  "minizinc",
  "cli",
];
const compiling = ["analysis", "tree", "code", "rules", "passes", "emit"];

const forbid = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});
const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join("|")})/`, message });
const nodeApi = { regex: "^node:", message: "Only src/cli does I/O." };
const compiler = folders([...stages, "grammar"], "The solver loads none of the compiler.");

function stageRules(stage, position) {
  const patterns = [folders(stages.slice(position + 1), "Imports never point to a later stage.")];
  if (compiling.includes(stage)) {
    patterns.push(folders(["reference"], "The compiler shares no logic with the reference."));
  }
  if (stage === "reference") {
    patterns.push(folders(["runtime"], "The reference shares no logic with the runtime."));
  }
  return forbid([`src/${stage}/**`], nodeApi, ...patterns);
}

/** The runtime's core, of which a layer may import only those above it. */
const layers = [
  "kernel",
  "learning",
  "arithmetic",
  "relaxation",
  "search",
  "optimise",
  "constraint",
  "model",
];
const standsAlone = [
  { regex: "^[^.]", message: "The runtime has no dependencies and no Node API." },
  folders(["src", "grammar", "generated"], "The runtime loads none of the compiler."),
];

function layerRules(layer, position) {
  const later = [...layers.slice(position + 1), "algorithms"];
  return forbid(
    [`runtime/${layer}/**`],
    ...standsAlone,
    folders(later, "Imports never point to a later layer."),
  );
}

export default defineConfig(
  { ignores: ["**/dist", "**/generated"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["grammar/**", "src/**", "runtime/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // VS Code loads an extension as CommonJS.
    files: ["examples/vscode/*.cjs"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  ...stages.slice(0, -1).map(stageRules),
  forbid(["src/flatzinc/**"], nodeApi, compiler),
  forbid(["src/flatzinc/process/**"], compiler),
  forbid(["grammar/**"], nodeApi, folders(["src", "runtime"], "The grammar comes first.")),
  forbid(["runtime/**"], ...standsAlone),
  ...layers.slice(0, -1).map(layerRules),
);
