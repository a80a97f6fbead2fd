import { dirname, join, relative, resolve } from "node:path";
import { defineConfig, type Plugin } from "vitest/config";

const root = import.meta.dirname;

/** Tests import the sources and run the build, which Node loads natively and runs much faster. */
const built: Plugin = {
  name: "built",
  enforce: "pre",
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith(".")) return undefined;
    const path = relative(root, resolve(dirname(importer), specifier));
    return /^(grammar|src|runtime|generated)\b.*\.js$/.test(path)
      ? join(root, "dist", path)
      : undefined;
  },
};

export default defineConfig(({ mode }) => ({
  plugins: [built],
  test: {
    include: [mode === "long" ? "test/**/*.long.ts" : "test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    server: { deps: { external: [/\/dist\//] } },
    // Loading the compiler anew for each file would double the time.
    isolate: false,
    maxWorkers: "100%",
    execArgv: ["--max-semi-space-size=64"],
    // Many tests compile definitions and compare them with brute force; none is timed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
