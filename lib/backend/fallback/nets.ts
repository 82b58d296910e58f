// The fallback treats every input as a list of nets.

import { closedNeighborhoods, type Rows } from "../../core/arrays.js";
import type { Input } from "../request.js";

export interface Nets extends Rows {
  readonly costs: Float64Array;
}

/** The nets of a hypergraph, or one for each edge of a graph. */
export function netsOf({ kind, numVertices, offsets, entries, costs: given }: Input): Nets {
  if (kind === "hypergraph") return { offsets, entries, costs: given ?? new Float64Array(offsets.length - 1).fill(1) };
  const pins = new Int32Array(entries.length);
  const costs = new Float64Array(entries.length / 2);
  for (let v = 0, e = 0; v < numVertices; v++) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      if (entries[i] < v) continue;
      pins[2 * e] = v;
      pins[2 * e + 1] = entries[i];
      costs[e++] = given?.[i] ?? 1;
    }
  }
  return { offsets: new Int32Array(costs.length + 1).map((_, e) => 2 * e), entries: pins, costs };
}

/** A net for each vertex of a graph and its neighbours. The connectivity of these nets is the communication volume. */
export function neighborhoodsOf(graph: Input): Nets {
  return { ...closedNeighborhoods(graph), costs: graph.vertexSizes ?? new Float64Array(graph.numVertices).fill(1) };
}
