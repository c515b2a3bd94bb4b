import { defineConfig } from "vitest/config";

export default defineConfig({
  // The `source` condition resolves @anechoic/* to TypeScript, so that unit tests need no build.
  ssr: { resolve: { conditions: ["source"] } },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // Files share workers, and so share compiled kernels and warm code.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
