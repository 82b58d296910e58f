// Any structure as a list of nets, for code that does not care to treat graphs apart.

import type { Rows } from "../core/arrays.js";
import type { GraphArrays, HypergraphArrays } from "./problem.js";

export interface Nets extends Rows {
  readonly costs: Int32Array;
}

/** The nets of a hypergraph, or one for each edge of a graph. */
export function netsOf(structure: GraphArrays | HypergraphArrays): Nets {
  const { offsets } = structure;
  if (structure.kind === "hypergraph") {
    return {
      offsets,
      entries: structure.pins,
      costs: structure.netWeights ?? new Int32Array(offsets.length - 1).fill(1),
    };
  }
  const entries = new Int32Array(structure.neighbors.length);
  const costs = new Int32Array(entries.length / 2);
  for (let v = 0, e = 0; v < structure.numVertices; v++) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      if (structure.neighbors[i] < v) continue;
      entries[2 * e] = v;
      entries[2 * e + 1] = structure.neighbors[i];
      costs[e++] = structure.edgeWeights?.[i] ?? 1;
    }
  }
  return { offsets: new Int32Array(costs.length + 1).map((_, e) => 2 * e), entries, costs };
}

/** A net for each vertex and its neighbours. The connectivity of these nets is the communication volume. */
export function neighborhoodsOf(graph: GraphArrays, sizes: Int32Array | undefined): Nets {
  const offsets = graph.offsets.map((offset, v) => offset + v);
  const entries = new Int32Array(offsets[graph.numVertices]);
  for (let v = 0; v < graph.numVertices; v++) {
    entries[offsets[v]] = v;
    entries.set(graph.neighbors.subarray(graph.offsets[v], graph.offsets[v + 1]), offsets[v] + 1);
  }
  return { offsets, entries, costs: sizes ?? new Int32Array(graph.numVertices).fill(1) };
}
