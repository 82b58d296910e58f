// Numeric ids with few gaps. The vertices are the ids that occur, but the user's arrays that have an entry for each
// vertex are indexed by id. Everything between the two ways of counting is here.

import { pick, range } from "../core/arrays.js";
import type { NumberArray } from "../core/checks.js";

/** @internal A graph or a hypergraph. It has `indices`, the rising ids of its vertices, if its arrays go by id. */
export interface Indexed {
  readonly indices?: Int32Array;
}

const lengthOf = (indices: Int32Array): number => indices[indices.length - 1] + 1;

/** @internal The entries of the vertices, of an array by id. One of any other length stays as it is. */
export function byVertex<T extends NumberArray | null | undefined>({ indices }: Indexed, array: T, width = 1): T {
  return indices && array?.length === lengthOf(indices) * width ? (pick(array, indices, width) as T) : array;
}

/** @internal An array by id, with -1 for each id that names no vertex. */
export function byId({ indices }: Indexed, values: Int32Array): Int32Array {
  if (!indices) return values;
  const spread = new Int32Array(lengthOf(indices)).fill(-1);
  for (let v = 0; v < indices.length; v++) spread[indices[v]] = values[v];
  return spread;
}

/** @internal An order of the vertices as one of all ids. Those that name no vertex come last. */
export function orderOfIds(graph: Indexed, order: Int32Array): Int32Array {
  if (!graph.indices) return order;
  const unused = byId(graph, order).map((entry, id) => (entry < 0 ? id : -1));
  return Int32Array.from([...pick(graph.indices, order), ...unused.filter((id) => id >= 0)]);
}

/** @internal An order of all ids as one of the vertices. One of any other length stays as it is. */
export function orderOfVertices(graph: Indexed, order: Int32Array): Int32Array {
  if (!graph.indices || order.length !== lengthOf(graph.indices)) return order;
  return pick(byId(graph, range(graph.indices.length)), order).filter((v) => v >= 0);
}
