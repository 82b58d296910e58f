// Measures an order. The columns of the factor are counted without forming it (Gilbert, Ng and Peyton, 1994), in
// nearly linear time: a row of the factor is a subtree of the elimination tree, and a column's count is the number of
// such subtrees that hold it.

import { range } from "../core/arrays.js";
import { ofVertices, Permutation } from "../sparse/permutation.js";
import { graphOf, type Pattern } from "./pattern.js";

/** How good an order is. */
export interface OrderingEvaluation {
  /** The greatest distance of an entry from the diagonal. */
  readonly bandwidth: number;
  /** The sum over the rows of the distance from their first entry to the diagonal. */
  readonly profile: number;
  /** The entries of the Cholesky factor below its diagonal. */
  readonly factorEntries: number;
  /** The sum over the columns of the factor of c (c - 1), for their c entries below the diagonal. */
  readonly factorOperations: number;
}

/** Calls `visit` with the place of each neighbour of the vertex in place `row`. */
type Walk = (row: number, visit: (column: number) => void) => void;

/** The parent of each column. Roots have the parent `count`. */
function eliminationTree(count: number, walk: Walk): Int32Array {
  const [parents, ancestors] = [new Int32Array(count).fill(count), new Int32Array(count).fill(count)];
  for (let row = 0; row < count; row++) {
    walk(row, (column) => {
      for (let node = column; node < row; ) {
        const next = ancestors[node];
        ancestors[node] = row;
        if (next === count) parents[node] = row;
        node = next;
      }
    });
  }
  return parents;
}

/** The nodes, each right after its descendants. Parents have higher numbers, so no stack is needed. */
function postorder(parents: Int32Array): Int32Array {
  const count = parents.length;
  const sizes = new Int32Array(count + 1).fill(1);
  for (let node = 0; node < count; node++) sizes[parents[node]] += sizes[node];
  const [order, free] = [new Int32Array(count), new Int32Array(count + 1)];
  for (let node = count - 1; node >= 0; node--) {
    free[node] = free[parents[node]];
    free[parents[node]] += sizes[node];
    order[free[node] + sizes[node] - 1] = node;
  }
  return order;
}

/** Each entry marks its column with 1, and takes 1 from where its path up meets that of the row's entry before it. */
function countColumns(parents: Int32Array, walk: Walk): Int32Array {
  const count = parents.length;
  const [counts, previous, tops] = [new Int32Array(count + 1), new Int32Array(count).fill(-1), range(count + 1)];
  const topOf = (start: number): number => {
    let node = start;
    while (tops[node] !== node) node = tops[node] = tops[tops[node]];
    return node;
  };
  for (const column of postorder(parents)) {
    if (previous[column] >= 0) counts[column]--;
    walk(column, (row) => {
      if (row < column) return;
      counts[column]++;
      if (previous[row] >= 0) counts[topOf(previous[row])]--;
      previous[row] = column;
    });
    tops[column] = parents[column];
    counts[parents[column]] += counts[column];
  }
  return counts.subarray(0, count);
}

/** Measures the band and the Cholesky factor of a pattern in the given order, or else in its own. */
export function evaluateOrdering(pattern: Pattern, permutation?: Permutation): OrderingEvaluation {
  const graph = graphOf(pattern);
  const { numVertices, offsets, neighbors } = graph;
  const { order, places } = ofVertices("permutation", permutation ?? Permutation.identity(numVertices), graph);
  const walk: Walk = (row, visit) => {
    for (let i = offsets[order[row]]; i < offsets[order[row] + 1]; i++) visit(places[neighbors[i]]);
  };
  const result = { bandwidth: 0, profile: 0, factorEntries: 0, factorOperations: 0 };
  for (const [row, count] of countColumns(eliminationTree(numVertices, walk), walk).entries()) {
    let reach = 0;
    walk(row, (column) => {
      reach = Math.max(reach, row - column);
    });
    result.bandwidth = Math.max(result.bandwidth, reach);
    result.profile += reach;
    result.factorEntries += count;
    result.factorOperations += count * (count - 1);
  }
  return result;
}
