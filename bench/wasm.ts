// WebAssembly against the addon on one thread, and the size of a bundle for browsers. `npm run build:wasm` comes first.

import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { runKerf } from "./contenders.js";
import type { Plan } from "./peers.js";
import { geomean, median, printHead, printRow } from "./table.js";

const BUNDLES = {
  partitioning: 'export { Graph, Hypergraph, partition, partitionAsync, partitionPoints } from "kerf";',
  meshlets: 'export { buildMeshletsAsync } from "kerf/mesh";',
  "sparse solvers": 'export { SparseMatrix, solve } from "kerf/sparse";',
};

function measureBundles(): void {
  printHead("Minified bundles for browsers", ["imports", "kB", "kB gzipped"]);
  const resolveDir = fileURLToPath(new URL("..", import.meta.url));
  for (const [name, contents] of Object.entries(BUNDLES)) {
    const options = { stdin: { contents, resolveDir }, bundle: true, minify: true, format: "esm" } as const;
    const [{ contents: code }] = buildSync({ ...options, write: false }).outputFiles;
    printRow([name, ...[code, gzipSync(code)].map(({ length }) => Math.round(length / 1000))]);
  }
}

/** Each run is a new process, so the time of WebAssembly includes compiling it. */
export function compareWasm({ files, ks, seeds }: Plan): void {
  measureBundles();
  printHead("Seconds on one thread", ["input", "k", "addon", "wasm", "ratio", "same parts"]);
  const ratios: number[] = [];
  for (const file of files) {
    for (const k of ks) {
      const pairs = seeds.map((seed) =>
        ["native", "wasm"].map((backend) => runKerf(file, k, ["--seed", seed, "--threads", 1], backend)),
      );
      const [native, wasm] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds)));
      const isSame = pairs.every(([ours, theirs]) => ours.parts.every((part, v) => part === theirs.parts[v]));
      ratios.push(wasm / native);
      printRow([basename(file), k, native, wasm, wasm / native, isSame ? "yes" : "NO"]);
    }
  }
  printRow(["geometric mean", "", "", "", geomean(ratios), ""]);
}
