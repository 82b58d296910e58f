// How time and memory for each edge or pin grow when the input grows tenfold.

import { rmSync } from "node:fs";
import { Graph, type PartitionOptions } from "kerf";
import { type Measurement, runAlone } from "./alone.js";
import { save } from "./inputs.js";
import type { Plan } from "./peers.js";
import { SHUFFLED } from "./shuffled.js";
import { printHead, printRow } from "./table.js";

const SIZES = [500_000, 5_000_000];

interface Contender {
  readonly name: string;
  /** Without them, it is nested dissection. */
  readonly options?: PartitionOptions;
  readonly graphsOnly?: boolean;
  readonly severalWeights?: boolean;
}

const CONTENDERS: readonly Contender[] = [
  { name: "fast", options: { preset: "fast" } },
  { name: "default", options: {} },
  { name: "quality", options: { preset: "quality" } },
  { name: "volume", options: { objective: "volume" }, graphsOnly: true },
  { name: "weights", options: {}, graphsOnly: true, severalWeights: true },
  { name: "contiguous", options: { contiguous: true }, graphsOnly: true },
  { name: "dissection", graphsOnly: true },
];

/** Three for each vertex: 1, its degree, and a load that one vertex in four has. */
function withSeveralWeights({ numVertices, offsets, neighbors }: Graph): Graph {
  const vertexWeights = new Int32Array(3 * numVertices);
  for (let v = 0; v < numVertices; v++)
    vertexWeights.set([1, offsets[v + 1] - offsets[v], v % 4 === 0 ? 1 + (v % 5) : 0], 3 * v);
  return Graph.fromCsr({ offsets, neighbors, vertexWeights, weightsPerVertex: 3 });
}

function saveInput(name: string, size: number, contenders: readonly Contender[]): { plain: string; weighted: string } {
  const structure = SHUFFLED[name](size);
  const plain = save(`${size}-${name}`, structure);
  const needsWeights = structure instanceof Graph && contenders.some(({ severalWeights }) => severalWeights);
  return { plain, weighted: needsWeights ? save(`${size}-weighted-${name}`, withSeveralWeights(structure)) : plain };
}

function cellsOf(runs: readonly (Measurement | undefined)[]): (string | number)[] {
  const both = (show: (run: Measurement) => string | number): string =>
    runs.map((run) => (run ? show(run) : "stopped")).join(" to ");
  const [small, large] = runs;
  const withGrowth = (total: (run: Measurement) => number): (string | number)[] => [
    both((run) => Math.round(total(run) / run.size)),
    small && large ? total(large) / large.size / (total(small) / small.size) : "",
  ];
  return [
    ...withGrowth(({ seconds }) => 1e9 * seconds),
    ...withGrowth(({ peaks }) => peaks.done - peaks.loaded),
    both(({ objective }) => objective),
    both(({ feasible }) => (feasible ? "yes" : "no")),
  ];
}

function measureInput(name: string, sizes: readonly number[], { ks, contenders, timeout }: Plan): void {
  const chosen = CONTENDERS.filter(
    (contender) => contenders.test(`kerf ${contender.name}`) && !(contender.graphsOnly && name.endsWith(".hgr")),
  );
  if (chosen.length === 0) return;
  const files = sizes.map((size) => saveInput(name, size, chosen));
  for (const { name: contender, options, severalWeights } of chosen) {
    for (const k of options ? ks : [undefined]) {
      const [small, large] = files.map(({ plain, weighted }) => ({
        input: severalWeights ? weighted : plain,
        options: options && { ...options, k },
      }));
      const first = runAlone(small, timeout);
      printRow([name, contender, k ?? "", ...cellsOf(first ? [first, runAlone(large, timeout)] : [first])]);
    }
  }
  for (const file of files.flatMap(Object.values)) rmSync(file, { force: true });
}

export function measureGrowth(plan: Plan): void {
  const sizes = SIZES.map((size) => Math.round(size * plan.scale));
  printHead(
    `From about ${sizes.map((size) => size / 1e6).join(" to ")} million edges or pins. Memory is the peak of reading ` +
      `and partitioning, above that of loading kerf. A call is stopped after ${plan.timeout} s.`,
    ["input", "call", "k", "ns an edge", "growth", "bytes an edge", "growth", "objective", "feasible"],
  );
  for (const name of Object.keys(SHUFFLED)) if (plan.only.test(name)) measureInput(name, sizes, plan);
}
