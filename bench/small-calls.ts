// The overhead of a call on a tiny graph, beside libmetis.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Graph, partition } from "kerf";
import { isInstalled, outputOf } from "./contenders.js";
import { scratch } from "./inputs.js";
import { median, printHead, printRow } from "./table.js";

export function measureSmallCalls(): void {
  const CALLS = 5000;
  const metis = join(scratch, "metis_calls");
  const hasMetis = isInstalled("gpmetis");
  if (hasMetis)
    outputOf("c++", [
      "-O2",
      fileURLToPath(new URL("../bench/metis_calls.cc", import.meta.url)),
      "-lmetis",
      "-o",
      metis,
    ]);
  const edges = Array.from({ length: 100 }, (_, v) => [
    ...(v % 10 < 9 ? [v, v + 1] : []),
    ...(v < 90 ? [v, v + 10] : []),
  ]).flat();
  const graph = Graph.fromEdges({ numVertices: 100, edges });
  printHead("Microseconds for one call on a 10 by 10 grid", ["k", "kerf fast", "libmetis"]);
  for (const k of [2, 4, 8]) {
    const rounds = [0, 1, 2].map(() => {
      const start = performance.now();
      for (let seed = 0; seed < CALLS; seed++) partition(graph, { k, seed, preset: "fast" });
      return [
        (1000 * (performance.now() - start)) / CALLS,
        hasMetis ? Number(outputOf(metis, [k, CALLS])) : Number.NaN,
      ];
    });
    printRow([k, ...[0, 1].map((i) => median(rounds.map((round) => round[i])))]);
  }
}
