// WebAssembly against the addon on one thread, and the size of a bundle for browsers. `npm run build:wasm` comes first.

import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { outputOf } from "./contenders.js";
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

/** Prints the seconds and a digest of the parts, for each of three equal calls. */
const PROGRAM = `
  import { createHash } from "node:crypto";
  import { partition, readGraph, readHypergraph } from ${JSON.stringify(import.meta.resolve("kerf"))};
  const [file, k, seed] = process.argv.slice(1);
  const structure = (file.endsWith(".hgr") ? readHypergraph : readGraph)(file);
  const results = [1, 2, 3].map(() => partition(structure, { k: Number(k), seed: Number(seed), threads: 1 }));
  console.log(JSON.stringify(results.map(({ seconds, parts }) => [seconds, createHash("sha1").update(parts).digest("hex")])));`;

/** V8 compiles and optimises WebAssembly as it runs, so the first call of a process is set apart from the third. */
export function compareWasm({ files, ks, seeds }: Plan): void {
  measureBundles();
  const columns = ["first call", "third call"].flatMap((when) => [`${when}: addon`, "wasm", "ratio"]);
  printHead("Median seconds on one thread, with a new process for each seed", ["input", "k", ...columns, "same parts"]);
  const ratios: number[][] = [[], []];
  for (const file of files) {
    for (const k of ks) {
      const rounds = seeds.map((seed) =>
        ["native", "wasm"].map((backend): [number, string][] => {
          const words = ["--input-type=module", "-e", PROGRAM, file, k, seed];
          return JSON.parse(outputOf(process.execPath, words, { KERF_BACKEND: backend }));
        }),
      );
      const cells = [0, 2].flatMap((call, column) => {
        const [native, wasm] = [0, 1].map((side) => median(rounds.map((sides) => sides[side][call][0])));
        ratios[column].push(wasm / native);
        return [native, wasm, wasm / native];
      });
      const isSame = rounds.every((sides) => new Set(sides.flat().map(([, digest]) => digest)).size === 1);
      printRow([basename(file), k, ...cells, isSame ? "yes" : "NO"]);
    }
  }
  printRow(["geometric mean", "", ...ratios.flatMap((all) => ["", "", geomean(all)]), ""]);
}
