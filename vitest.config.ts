import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    globalSetup: ["test/support/bundle.ts"],
    maxWorkers: "100%",
    // Many tests compile C or start the built program; this only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
