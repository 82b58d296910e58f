// The suites of kerf/sparse. docs/benchmarks.md has their figures.

import { fileURLToPath } from "node:url";
import { setThreads } from "kerf/sparse";
import { outputOf } from "../contenders.js";
import type { Plan } from "../peers.js";
import { printHead, printRow } from "../table.js";
import { compareDirectSolvers } from "./direct.js";
import { buildPeers } from "./peers.js";
import { compareProducts } from "./products.js";
import { compareSolvers } from "./solver.js";
import { THREADS } from "./timing.js";

function compareBackends(): void {
  const script = fileURLToPath(new URL("kernel-times.js", import.meta.url));
  const timesOf = (backend: string, ...words: string[]): Record<string, number | undefined> =>
    JSON.parse(outputOf(process.execPath, [script, ...words], { KERF_BACKEND: backend }));
  const [native, fallback, mathjs] = [timesOf("native"), timesOf("fallback"), timesOf("fallback", "mathjs")];
  printHead("Each kernel on a 7-point Poisson problem of 64,000 unknowns, in microseconds", [
    ...["Kernel", "Native", "Fallback", "mathjs", "Fallback / native", "mathjs / fallback"],
  ]);
  for (const name of Object.keys(native)) {
    const [own, plain, other] = [native, fallback, mathjs].map((times) => (times[name] ?? Number.NaN) * 1e6);
    printRow([name, own, plain, other || "", plain / own, other / plain || ""]);
  }
}

export const SPARSE_SUITES: Record<string, (plan: Plan) => void> = {
  spmv({ data, only }) {
    setThreads(THREADS);
    compareProducts(data, only, buildPeers());
  },
  cg() {
    setThreads(THREADS);
    compareSolvers(buildPeers());
  },
  direct: compareDirectSolvers,
  kernels: compareBackends,
};
