// The files of the KONECT collection: a comment `% sym|asym|bip WEIGHTS`, perhaps one with the counts, and a line
// `u v [weight [time]]` for each edge. In a bipartite file, each side counts its vertices from 1.

import { greatest, sum } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { Graph } from "../../model/graph.js";
import type { Notes } from "../reading.js";
import type { TableOptions } from "../tables/columns.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { NamedEdges } from "./edges.js";

const BANNER = /^\s*%\s*(sym|asym|bip)\s+\w+\s*$/;

export function marksKonect({ lines }: Head): boolean {
  return BANNER.test(lines.find((line) => line.trim() !== "") ?? "");
}

export function parseKonect(scanner: Scanner, { weighted }: TableOptions, notes: Notes): Graph {
  const [banner = "", counts = ""] = scanner.preview().filter((line) => line.trim() !== "");
  if (!BANNER.test(banner))
    throw scanner.error(`expected % sym, % asym or % bip and the kind of weights, but found ${show(banner)}`);
  const edges = new NamedEdges(scanner);
  // These kinds of network have multiple edges, so each line counts.
  if (/\s(positive|multi\w+)\s*$/.test(banner)) edges.multigraph = { isDirected: false };
  for (; scanner.startLine(true); scanner.skipLine()) {
    const [u, v] = [scanner.integer("a vertex", 0, MAX_COUNT), scanner.integer("a vertex", 0, MAX_COUNT)];
    const weight = weighted !== false && scanner.hasToken() ? scanner.finite("the weight of an edge") : undefined;
    if (weight !== undefined && weight < 0)
      throw scanner.error(
        `the weight of an edge must be at least 0, but is ${weight}; --unweighted leaves the weights out`,
      );
    if (weighted !== false && scanner.hasToken()) notes.remark("the times of the edges are left out");
    edges.add(u, v, weight);
  }
  const stated = /^%\s*(\d+)\s+\d+\s+\d+\s*$/.exec(counts)?.[1];
  // Some files count an edge from both ends, or as often as its weight says.
  const total = edges.amounts ? sum(edges.amounts.data.subarray(0, edges.count)) : 0;
  if (Number(stated) > edges.count && ![2 * edges.count, total].includes(Number(stated)))
    throw scanner.error(`the second line gives ${stated} edges, but the file ends after ${edges.count}`);
  if (!/\bbip\b/.test(banner)) return edges.finish();

  const { data, length } = edges.ends;
  const shift = 1 + greatest(data.subarray(0, length));
  for (let i = 1; i < length; i += 2) data[i] += shift;
  const graph = edges.finish();
  const labels = Array.from({ length: graph.numVertices }, (_, v) => {
    const id = Number(graph.labels?.[v] ?? v);
    return id < shift ? `L${id}` : `R${id - shift}`;
  });
  notes.remark(
    "the graph is bipartite: the ids of the first column are labelled L1, L2 and so on, and the others R1, R2",
  );
  const { offsets, neighbors: entries, edgeWeights: weights, droppedLoops, mergedEdges, numVertices } = graph;
  return Graph.adopt({ offsets, entries, weights, droppedLoops, mergedEdges }, { numVertices, labels });
}
