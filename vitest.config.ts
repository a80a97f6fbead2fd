import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Loading the compiler anew for each file would double the time.
    isolate: false,
    maxWorkers: "100%",
    // Many tests compile definitions and compare them with brute force; none is timed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
