import { defineConfig } from "vitest/config";

// `--mode acceptance` runs the long tests of test/acceptance in place of the quick ones.
export default defineConfig(({ mode }) => ({
  // The `source` condition resolves @anechoic/* to TypeScript, so that unit tests need no build.
  ssr: { resolve: { conditions: ["source"] } },
  test: {
    include:
      mode === "acceptance" ? ["test/acceptance/**/*.test.ts"] : ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    exclude: mode === "acceptance" ? [] : ["test/acceptance"],
    // Files share workers, and so share compiled kernels and warm code.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: mode === "acceptance" ? 600_000 : 120_000,
  },
}));
