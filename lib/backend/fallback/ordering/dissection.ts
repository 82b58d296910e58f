// Nested dissection from edge cuts. The lighter boundary of a bisection is its separator, and leaves are ordered by
// minimum degree.

import { placesIn, range, rowOf } from "../../../core/arrays.js";
import type { Dissection } from "../../backend.js";
import type { Input, Options } from "../../request.js";
import { checkOptions } from "../options.js";
import { run } from "../plans.js";
import { orderByDegree } from "../sparse/minimum-degree.js";

const SEPARATOR = 2;

/** `ranks` is scratch space that holds -1 for each vertex. */
function subgraphOf({ offsets, entries: neighbors }: Input, ids: Int32Array, ranks: Int32Array): Input {
  for (const [rank, v] of ids.entries()) ranks[v] = rank;
  const kept = placesIn(offsets, ids, (i) => ranks[neighbors[i]] >= 0);
  const entries = kept.entries.map((i) => ranks[neighbors[i]]);
  for (const v of ids) ranks[v] = -1;
  return { kind: "graph", numVertices: ids.length, dimensions: 1, offsets: kept.offsets, entries };
}

function separate(graph: Input, options: Options, imbalance: number): Int32Array {
  const { numVertices, offsets, entries: neighbors } = graph;
  const capacities = new Float64Array(2).fill(Math.ceil(((1 + imbalance / 2) * numVertices) / 2));
  const sides = run({ call: "partition", input: graph, options: { ...options, capacities } }).parts;
  const boundary = range(numVertices).filter((v) =>
    neighbors.subarray(offsets[v], offsets[v + 1]).some((u) => sides[u] !== sides[v]),
  );
  const [low, high] = [0, 1].map((side) => boundary.filter((v) => sides[v] === side));
  for (const v of low.length < high.length ? low : high) sides[v] = SEPARATOR;
  return sides;
}

export function dissect(whole: Input, options: Options, { separators, imbalance, leafSize }: Dissection): Int32Array {
  const { runs = separators, seed = 0 } = checkOptions(options);
  const [order, ranks] = [range(whole.numVertices), new Int32Array(whole.numVertices).fill(-1)];
  const pending = [order];
  for (let ids = pending.pop(); ids; ids = pending.pop()) {
    if (ids.length <= leafSize) {
      // Neighbours outside the leaf count towards the degree, because they are eliminated later.
      const near = Int32Array.from(new Set([...ids, ...[...ids].flatMap((v) => [...rowOf(whole, v)])]));
      const { offsets, entries: indices } = subgraphOf(whole, near, ranks);
      const leaf = orderByDegree({ rows: near.length, offsets, indices }, range(ids.length), () => true);
      ids.set(leaf.order?.map((rank) => ids[rank]) ?? ids);
      continue;
    }
    const sides = separate(subgraphOf(whole, ids, ranks), { runs, seed }, imbalance);
    const [low, high, separator] = [0, 1, SEPARATOR].map((side) => ids.filter((_, i) => sides[i] === side));
    ids.set(low);
    ids.set(high, low.length);
    ids.set(separator, low.length + high.length);
    pending.push(ids.subarray(0, low.length), ids.subarray(low.length, low.length + high.length));
  }
  return order;
}
