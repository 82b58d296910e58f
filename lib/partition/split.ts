// Cuts arrays, graphs and matrices into a piece for each part.

import { pick, placesIn, type Rows, rowOf } from "../core/arrays.js";
import { checkChoice, invalid } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import type { SparseMatrix } from "../sparse/matrix.js";

/** One part of a graph. */
export interface Subgraph {
  /** The edges within the part, and the weights and labels of its vertices. */
  readonly graph: Graph;
  /** The number that each of its vertices has in the whole, or its id if arrays go by id. */
  readonly vertices: Int32Array;
  /** The vertices of other parts that border it, in rising order. */
  readonly ghosts: Int32Array;
}

function eachPart<T>(name: string, count: number, members: Rows, make: (items: Int32Array, begin: number) => T): T[] {
  if (count !== members.entries.length) throw invalid(name, `the number of items, ${members.entries.length}`, count);
  return Array.from(members.offsets.subarray(1), (_, part) => make(rowOf(members, part), members.offsets[part]));
}

/** @internal */
export function splitGraph(whole: Graph, members: Rows): Subgraph[] {
  const { offsets, neighbors, edgeWeights, vertexWeights, weightsPerVertex, vertexSizes, labels } = whole;
  const places = new Int32Array(members.entries.length);
  for (const [place, v] of members.entries.entries()) places[v] = place;
  return eachPart("graph.numVertices", whole.numVertices, members, (vertices, begin) => {
    const ghosts = new Set<number>();
    const { offsets: bounds, entries: edges } = placesIn(offsets, vertices, (i) => {
      const isOwn = places[neighbors[i]] >= begin && places[neighbors[i]] < begin + vertices.length;
      if (!isOwn) ghosts.add(neighbors[i]);
      return isOwn;
    });
    const entries = edges.map((i) => places[neighbors[i]] - begin);
    const graph = Graph.adopt(
      { offsets: bounds, entries, weights: edgeWeights && pick(edgeWeights, edges), droppedLoops: 0, mergedEdges: 0 },
      {
        numVertices: vertices.length,
        weightsPerVertex,
        vertexWeights: vertexWeights && pick(vertexWeights, vertices, weightsPerVertex),
        vertexSizes: vertexSizes && pick(vertexSizes, vertices),
        labels: labels && pick(labels, vertices),
      },
    );
    const idOf = (v: number): number => whole.indices?.[v] ?? v;
    return { graph, vertices: vertices.map(idOf), ghosts: Int32Array.from(ghosts, idOf).sort() };
  });
}

/** @internal */
export function splitRows(whole: SparseMatrix, members: Rows, by: unknown): SparseMatrix[] {
  const side = checkChoice("by", by, ["rows", "columns"]);
  const { rows, columns, complex, offsets, indices, values } = side === "rows" ? whole : whole.transpose();
  const Matrix = whole.constructor as unknown as typeof SparseMatrix;
  return eachPart(`matrix.${side}`, rows, members, (own) => {
    const { offsets: bounds, entries: places } = placesIn(offsets, own);
    const arrays = { offsets: bounds, indices: pick(indices, places), values: pick(values, places, complex ? 2 : 1) };
    const piece = Matrix.adopt({ rows: own.length, columns, complex, ...arrays });
    return side === "rows" ? piece : piece.transpose();
  });
}
