// `kerf gpmetis` beside gpmetis under the same flags, and `repartition` beside a fresh partition.

import { basename } from "node:path";
import { Assignment, evaluate, Graph, partition, readGraph, repartition } from "kerf";
import { isInstalled, runGpmetis } from "./contenders.js";
import { save } from "./inputs.js";
import type { Plan } from "./peers.js";
import { geomean, mean, printHead, printRow } from "./table.js";

function reweigh({ offsets, neighbors, edgeWeights }: Graph, vertexWeights: Float64Array, weightsPerVertex = 1): Graph {
  return Graph.fromCsr({ offsets, neighbors, edgeWeights, vertexWeights, weightsPerVertex });
}

/** Weights that are even within each of 16 regions and differ between them, as in a simulation of several phases. */
function withPhases(graph: Graph, dimensions: number): Graph {
  const regions = partition(graph, { k: 16, preset: "fast", seed: 99 }).parts;
  const weights = new Float64Array(graph.numVertices * dimensions).map((_, i) => {
    const d = i % dimensions;
    return d === 0 ? 1 : (regions[Math.floor(i / dimensions)] * (2 * d + 5) + 3 * d) % 11;
  });
  return reweigh(graph, weights, dimensions);
}

/** The vertices that a path joins to `center`, the nearest first. */
function reachFrom({ offsets, neighbors }: Graph, center: number): number[] {
  const reached = new Set([center]);
  for (const v of reached) for (const u of neighbors.subarray(offsets[v], offsets[v + 1])) reached.add(u);
  return [...reached];
}

/** Triples the weight of the tenth of the vertices that is nearest to `center`. */
function withHotSpot(graph: Graph, center: number): Float64Array {
  const weights = new Float64Array(graph.numVertices).fill(1);
  for (const v of reachFrom(graph, center).slice(0, graph.numVertices / 10)) weights[v] = 3;
  return weights;
}

function compareFlags(graphs: readonly { file: string; graph: Graph }[], { ks, seeds }: Plan): void {
  const cases = [
    { name: "two weights", dimensions: 2, flags: [] },
    { name: "three weights", dimensions: 3, flags: [] },
    ...["-contig", "-minconn", "-objtype=vol"].map((flag) => ({ name: flag, dimensions: 1, flags: [flag] })),
  ];
  printHead("kerf gpmetis over gpmetis, geometric means", [
    "",
    "objective",
    "most neighbours",
    "time",
    "runs",
    "kerf not feasible",
    "METIS not feasible",
  ]);
  const neighborRows: (string | number)[][] = [];
  for (const { name, dimensions, flags } of cases) {
    const pairs = graphs.flatMap((input) => {
      const graph = dimensions > 1 ? withPhases(input.graph, dimensions) : input.graph;
      const file = dimensions > 1 ? save(`${dimensions}-${basename(input.file)}`, graph) : input.file;
      const contiguous = name === "-contig";
      // gpmetis refuses -contig on a graph in pieces.
      if (contiguous && reachFrom(graph, 0).length < graph.numVertices) return [];
      return ks.flatMap((k) => {
        const runs = seeds.map((seed) =>
          [true, false].map((asKerf) => {
            const { parts, seconds } = runGpmetis(file, k, [...flags, `-seed=${seed}`], { asKerf });
            const { cut, volume = 0, maxNeighbors = 0, feasible } = evaluate(graph, parts, { k, contiguous });
            return { cost: name === "-objtype=vol" ? volume : cut, maxNeighbors, seconds, feasible };
          }),
        );
        if (name === "-minconn")
          neighborRows.push([basename(file), k, ...[0, 1].map((i) => mean(runs.map((pair) => pair[i].maxNeighbors)))]);
        return runs;
      });
    });
    const ratios = (["cost", "maxNeighbors", "seconds"] as const).map((key) =>
      geomean(pairs.map(([kerf, metis]) => kerf[key] / metis[key])),
    );
    printRow([name, ...ratios, pairs.length, ...[0, 1].map((i) => pairs.filter((pair) => !pair[i].feasible).length)]);
  }
  printHead("Most neighbours of a part with -minconn", ["input", "k", "kerf", "METIS"]);
  for (const row of neighborRows) printRow(row);
}

function compareRepartitioning(graphs: readonly { file: string; graph: Graph }[], { ks, seeds }: Plan): void {
  printHead("repartition over a fresh, renumbered partition, after a tenth of the vertices triple in weight", [
    "k",
    "moved weight",
    "cut",
    "not feasible",
  ]);
  for (const k of ks) {
    const rows = graphs.flatMap(({ graph }) =>
      seeds.map((seed) => {
        const old = partition(graph, { k, seed }).parts;
        const weights = withHotSpot(graph, (seed * 7919) % graph.numVertices);
        const changed = reweigh(graph, weights);
        const fresh = partition(changed, { k, seed: seed + 100 });
        const moved = Assignment.from(fresh.parts, k)
          .renumbered(old, weights)
          .parts.reduce((sum, part, v) => sum + (part === old[v] ? 0 : weights[v]), 0);
        const { movedWeight, cut, feasible } = repartition(changed, old, { k, seed });
        return { moved: Math.max(movedWeight, 1) / Math.max(moved, 1), cut: cut / fresh.cut, feasible };
      }),
    );
    printRow([
      k,
      geomean(rows.map(({ moved }) => moved)),
      geomean(rows.map(({ cut }) => cut)),
      rows.filter(({ feasible }) => !feasible).length,
    ]);
  }
}

export function compareConstraints(plan: Plan): void {
  const graphs = plan.files.filter((file) => file.endsWith(".graph")).map((file) => ({ file, graph: readGraph(file) }));
  if (plan.contenders.test("METIS") && isInstalled("gpmetis")) compareFlags(graphs, plan);
  if (plan.contenders.test("repartition")) compareRepartitioning(graphs, plan);
}
