import { defineConfig } from "vitest/config";

/** What these test does not depend on the backend, or needs the addon. All other tests run once on each backend. */
const ONCE = ["capi", "cli", "distributed", "fuzz", "io", "report", "script"].map((folder) => `test/${folder}/**`);
const SLOW = "test/**/*.slow.test.ts";

// `npm run test:slow` and `npm run test:wasm` set the mode.
export default defineConfig(({ mode }) => ({
  test: {
    maxWorkers: "100%",
    globalSetup: "test/support/setup.ts",
    projects: (mode === "wasm" ? ["wasm"] : ["native", "fallback"]).map((backend) => ({
      test: {
        name: backend,
        include: [mode === "slow" ? SLOW : "test/**/*.test.ts"],
        exclude: [
          ...(mode === "slow" ? [] : [SLOW]),
          ...(backend === "native" ? [] : [...ONCE, "**/{docs,examples,imports,commands,resources}.test.ts"]),
          ...(backend === "wasm" ? [] : ["test/backend/wasm/**"]),
        ],
        // The tests start hundreds of processes, none of which needs to spend its time loading certificates.
        env: { KERF_BACKEND: backend, NODE_EXTRA_CA_CERTS: "" },
        isolate: false,
        testTimeout: 120_000,
        hookTimeout: 60_000,
      },
    })),
  },
}));
