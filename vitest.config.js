import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  // The sample game imports the package by name, which would otherwise be the last build.
  resolve: {
    alias: [
      { find: "questkeep/client", replacement: fileURLToPath(new URL("client/index.ts", import.meta.url)) },
      {
        find: "questkeep/game/testing",
        replacement: fileURLToPath(new URL("lib/testing/index.ts", import.meta.url)),
      },
    ],
  },
  test: {
    include: mode === "record" ? ["test/**/*.record.ts"] : ["test/**/*.test.ts", "game/**/*.test.ts"],
    globalSetup: ["test/support/build-once.ts"],
    // Loading the backend afresh for each file took a third of the run. Its state is in each test's own host.
    isolate: false,
    setupFiles: ["test/support/setup.ts"],
    // These only stop a test that hangs. Speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 20 } },
    // One for each core. With more, the races run out of the vault's patience, which is in real seconds.
    maxWorkers: "100%",
  },
}));
