import { matrixGraph } from "../backend/measures.js";
import { invalid } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import { rowIndicesOf } from "../sparse/csr.js";
import { SparseMatrix } from "../sparse/matrix.js";

/** A graph, or a square matrix that stands for the graph of A + Aᵀ. */
export type Pattern = Graph | SparseMatrix;

/** @internal The row and the column of each entry in turn. */
export function endsOf({ offsets, indices }: SparseMatrix): Int32Array {
  const rows = rowIndicesOf(offsets);
  return new Int32Array(2 * indices.length).map((_, i) => (i % 2 === 0 ? rows : indices)[i >> 1]);
}

/** @internal Zeros are no edges, unless the matrix has nothing else, as before it is assembled. */
export function valuesOf({ values }: SparseMatrix): Float64Array | undefined {
  return values.some((value) => value !== 0) ? values : undefined;
}

/** @internal */
export function graphOf(pattern: Pattern, keepsZeros = false): Graph {
  if (pattern instanceof Graph) return pattern;
  if (!(pattern instanceof SparseMatrix)) throw invalid("the first argument", "a Graph or a SparseMatrix", pattern);
  const { rows, columns, complex } = pattern;
  if (rows !== columns) throw invalid("the number of columns", `that of the rows, ${rows}, to make a graph`, columns);
  const values = keepsZeros ? undefined : valuesOf(pattern);
  const matrix = { size: rows, ends: endsOf(pattern), values, complex, weighted: false };
  return Graph.adopt(matrixGraph(matrix), { numVertices: rows });
}
