// One view of a rank's share of a graph or a hypergraph.

import type { Cuts } from "../../backend/shortcuts.js";
import { type Rows, range } from "../../core/arrays.js";
import { MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { Graph } from "../../model/graph.js";
import { Hypergraph } from "../../model/hypergraph.js";
import { itemsOf } from "../../partition/input.js";
import { cutsOf } from "../../partition/metrics.js";
import { picked } from "../records.js";
import { type Halo, withGhosts } from "../share.js";

/** The rows are those of the own vertices, or some of the nets. Each net is in the piece of one rank. */
export interface Piece extends Rows, Halo {
  readonly kind: "graph" | "hypergraph";
  /** One for each entry of a graph, or for each net. Absent on all ranks or on none, and so are the weights. */
  readonly costs?: Float64Array;
  readonly weights?: Float64Array;
  readonly dimensions: number;
}

function gatherRows(piece: Piece, numVertices: number): Rows {
  const { world, count, offsets, entries } = piece;
  if (numVertices + world.allReduce(offsets.length + entries.length) > MAX_COUNT)
    throw new KerfError("LIMIT_EXCEEDED", `the ${piece.kind} would have to be gathered, but is too large for one rank`);
  const first = world.startsOf(count)[world.rank];
  const numbers = withGhosts(
    piece,
    range(count).map((v) => first + v),
  );
  const widths = world.allGather(offsets.subarray(1).map((end, row) => end - offsets[row])).values;
  const bounds = new Int32Array(widths.length + 1);
  for (let row = 0; row < widths.length; row++) bounds[row + 1] = bounds[row] + widths[row];
  return { offsets: bounds, entries: world.allGather(picked(numbers, entries)).values };
}

/** The whole graph or hypergraph, on every rank. Its vertices are numbered rank by rank. */
export function gatherPieces(piece: Piece): Graph | Hypergraph {
  const { world, count, offsets, costs, weights, dimensions } = piece;
  const numVertices = world.allReduce(count);
  const rows = world.size > 1 ? gatherRows(piece, numVertices) : { offsets, entries: piece.entries };
  const all = (own?: Float64Array): Float64Array | undefined =>
    own && world.size > 1 ? world.allGather(own).values : own;
  const allCosts = all(costs);
  const vertices = { numVertices, vertexWeights: all(weights), weightsPerVertex: dimensions };
  if (piece.kind === "hypergraph") return Hypergraph.adopt(rows, allCosts, vertices);
  return Graph.adopt({ ...rows, weights: allCosts, droppedLoops: 0, mergedEdges: 0 }, vertices);
}

/** This rank's entries of an array for the gathered vertices. */
export function ownRun({ world, count }: Halo, all: Int32Array): Int32Array {
  const first = world.startsOf(count)[world.rank];
  return all.slice(first, first + count);
}

/** The measures of all pieces together. */
export function measurePieces(piece: Piece, own: Int32Array, k: number): Cuts {
  const { world, kind, entries, costs } = piece;
  const parts = withGhosts(piece, own);
  // The ghosts of a graph get empty rows. An edge then counts once, on the rank of its end in the lower part.
  const offsets = kind === "graph" ? new Int32Array(parts.length + 1).fill(entries.length) : piece.offsets;
  if (kind === "graph") offsets.set(piece.offsets);
  const local = cutsOf({ ...itemsOf(["vertex", "vertices"], parts.length), kind, offsets, entries, costs }, parts, k);
  const [cut, km1] = world.allReduce(Float64Array.of(local.cut, local.km1));
  return { cut, km1, soed: cut + km1 };
}
