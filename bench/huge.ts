// The preset `fast` on a mesh of 200 million edges with shuffled ids.

import { runAlone } from "./alone.js";
import type { Plan } from "./peers.js";
import { printHead, printRow } from "./table.js";

const EDGES = 200_000_000;

export function measureHuge({ scale, ks }: Plan): void {
  printHead("`fast` on a shuffled mesh. Memory is the peak of the process, above that of loading kerf.", [
    "edges",
    "k",
    "seconds",
    "bytes an edge",
    "before the call",
    "cut",
    "feasible",
  ]);
  for (const k of ks) {
    const { size, seconds, peaks, objective, feasible } = runAlone({
      input: EDGES * scale,
      options: { k, preset: "fast" },
    });
    const bytes = [peaks.done, peaks.input].map((peak) => (peak - peaks.loaded) / size);
    printRow([size, k, seconds, ...bytes, objective, feasible ? "yes" : "no"]);
  }
}
