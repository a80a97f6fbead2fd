import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Many tests compile definitions and compare them with brute force; none is timed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
