import { matrixGraph } from "../backend/measures.js";
import { endsOf } from "../core/arrays.js";
import { invalid } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import { SparseMatrix } from "../sparse/matrix.js";

/** A graph, or a square matrix that stands for the graph of A + Aᵀ. */
export type Pattern = Graph | SparseMatrix;

/** @internal Zeros are no edges, unless the matrix has nothing else, as before it is assembled. */
export function valuesOf({ values }: SparseMatrix): Float64Array | undefined {
  return values.some((value) => value !== 0) ? values : undefined;
}

/** @internal */
export function graphOf(pattern: Pattern, keepsZeros = false): Graph {
  if (pattern instanceof Graph) return pattern;
  if (!(pattern instanceof SparseMatrix)) throw invalid("the first argument", "a Graph or a SparseMatrix", pattern);
  const { rows, columns, complex, offsets, indices: entries } = pattern;
  if (rows !== columns) throw invalid("the number of columns", `that of the rows, ${rows}, to make a graph`, columns);
  const values = keepsZeros ? undefined : valuesOf(pattern);
  const matrix = { size: rows, ends: endsOf({ offsets, entries }), values, complex, weighted: false };
  return Graph.adopt(matrixGraph(matrix), { numVertices: rows });
}
