// One view of a rank's share of a graph or a hypergraph.

import type { Cuts } from "../../backend/backend.js";
import { measureParts } from "../../backend/measures.js";
import { netsAmong } from "../../backend/request.js";
import { type Rows, range } from "../../core/arrays.js";
import { MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { Graph } from "../../model/graph.js";
import { Hypergraph } from "../../model/hypergraph.js";
import type { Communicator, Pieces } from "../communicator.js";
import { picked } from "../records.js";

/** The rows are those of the own vertices, or some of the nets. Each net is in the piece of one rank. */
export interface Piece extends Rows {
  readonly world: Communicator;
  readonly count: number;
  readonly kind: "graph" | "hypergraph";
  /** One for each entry of a graph, or for each net. Absent on all ranks or on none, and so are the weights. */
  readonly costs?: Float64Array;
  readonly weights?: Float64Array;
  readonly dimensions: number;
  /** Values for the own vertices, followed by those of the ghosts. */
  withGhosts(own: Int32Array): Int32Array;
}

/** The offsets of all ranks' rows, one after the other. */
function joinOffsets({ values, counts }: Pieces<Int32Array>): Int32Array {
  const bounds = new Int32Array(values.length - counts.length + 1);
  for (let rank = 0, row = 0, at = 0; rank < counts.length; rank++, at++) {
    const base = bounds[row];
    for (let left = counts[rank] - 1; left > 0; left--) bounds[++row] = base + values[++at];
  }
  return bounds;
}

function gatherRows(piece: Piece, numVertices: number): Rows {
  const { world, count, offsets, entries } = piece;
  if (numVertices + world.allReduce(offsets.length + entries.length) > MAX_COUNT)
    throw new KerfError("LIMIT_EXCEEDED", `the ${piece.kind} would have to be gathered, but is too large for one rank`);
  const first = world.startsOf(count)[world.rank];
  const numbers = piece.withGhosts(range(first + count).subarray(first));
  const bounds = joinOffsets(world.allGather(offsets));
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
export function ownRun({ world, count }: Piece, all: Int32Array): Int32Array {
  const first = world.startsOf(count)[world.rank];
  return all.slice(first, first + count);
}

/** The measures of all pieces together. */
export function measurePieces(piece: Piece, own: Int32Array, k: number): Cuts {
  const { world, kind, entries, costs } = piece;
  const parts = piece.withGhosts(own);
  // The ghosts of a graph get empty rows. An edge then counts once, on the rank of its end in the lower part.
  const offsets = kind === "graph" ? new Int32Array(parts.length + 1).fill(entries.length) : piece.offsets;
  if (kind === "graph") offsets.set(piece.offsets);
  const local = measureParts("cuts", { ...netsAmong(parts.length, { offsets, entries }), kind, costs }, parts, k);
  const [cut, km1] = world.allReduce(Float64Array.of(local.cut, local.km1));
  return { cut, km1, soed: cut + km1 };
}
