// A partitioning problem as a backend gets it: checked, integral and flat.

import type { Tuning } from "./tuning.js";

/** An undirected graph. Each edge is listed from both ends with the same weight; there are no loops or repeats. */
export interface GraphArrays {
  readonly kind: "graph";
  readonly numVertices: number;
  readonly offsets: Int32Array;
  readonly neighbors: Int32Array;
  /** One for each entry of `neighbors`, or absent when all are 1. See `MAX_TOTAL_COST`. */
  readonly edgeWeights?: Int32Array;
}

/** A hypergraph. No net lists a pin twice; nets of 0 or 1 pins may occur. */
export interface HypergraphArrays {
  readonly kind: "hypergraph";
  readonly numVertices: number;
  readonly offsets: Int32Array;
  readonly pins: Int32Array;
  /** One for each net, or absent when all are 1. See `MAX_TOTAL_COST`. */
  readonly netWeights?: Int32Array;
}

/**
 * Gains are 32-bit, so the costs of a problem sum to at most this. The sum takes each edge or net once (or each
 * vertex size, for `volume`), times the greatest distance for `steiner`, and adds all migration costs.
 */
export const MAX_TOTAL_COST = 2 ** 29;

/** The vertex weights of one kind sum to at most this, so that sums of them are exact as doubles. */
export const MAX_TOTAL_WEIGHT = 2 ** 53 - 1;

/** The most parts that a `steiner` problem may have. */
export const MAX_TARGET_NODES = 64;

/**
 * What to minimise. On a graph `cut`, `km1` and `soed` have the same minimum. `volume` (graphs only) charges each
 * vertex its size for every foreign part among its neighbours. `steiner` charges each edge or net its weight times
 * the length of a tree that joins its parts under `distances`: the shortest tree for up to four parts, and the
 * minimum spanning tree of the parts for more.
 */
export type Objective = "cut" | "km1" | "soed" | "volume" | "steiner";

/** How hard to search. Presets are values of this type. */
export interface Settings {
  /** Split the coarsest level into k parts, bisect the input recursively, or split further while uncoarsening. */
  readonly scheme: "direct" | "recursive" | "deep";
  /** Independent runs, of which the best is kept. */
  readonly runs: number;
  /** Multilevel cycles that improve the first partition, or `initial`. */
  readonly vCycles: number;
  /** Seconds for which to keep improving, or 0 to stop after `runs` and `vCycles`. */
  readonly timeLimit: number;
  readonly tuning: Tuning;
}

/**
 * A partitioning problem with 1 <= k <= numVertices. Its answer holds a part for each vertex. It keeps `fixed`, leaves
 * no part empty unless `fixed` forces that, and meets the other constraints or comes as near as the search can. The
 * caller measures the answer and judges whether it is feasible.
 */
export interface Problem {
  readonly structure: GraphArrays | HypergraphArrays;
  readonly k: number;
  readonly objective: Objective;
  readonly weightsPerVertex: number;
  /** Whole numbers, `weightsPerVertex` for each vertex in turn, or absent when each vertex has the one weight 1. */
  readonly vertexWeights?: Float64Array;
  /** The most that each part may weigh: whole numbers, `weightsPerVertex` for each part in turn. */
  readonly maxLoads: Float64Array;
  /** The least that each part may weigh, laid out like `maxLoads`, or absent when there is no such limit. */
  readonly minLoads?: Float64Array;
  /** Whether `minLoads` are only an aim, which yields to every other constraint. */
  readonly minIsAim?: boolean;
  /** A part or -1 for each vertex. */
  readonly fixed?: Int32Array;
  /** Each part must meet each connected component in one piece. Edges and nets of weight 0 also connect. */
  readonly contiguous: boolean;
  /** Also keep low the greatest number of parts that any one part borders. */
  readonly fewestNeighbors: boolean;
  /** For `volume`: one for each vertex, or absent when all are 1. */
  readonly vertexSizes?: Int32Array;
  /** For `steiner`: the k × k shortest distances between parts. */
  readonly distances?: Int32Array;
  /** A partition to start from. It agrees with `fixed`. When it is feasible, the answer is feasible and no worse. */
  readonly initial?: Int32Array;
  /** With `initial`: what each vertex adds to the objective when it ends outside its initial part. */
  readonly migrationCosts?: Int32Array;
  /** From 0 to 2^32 - 1. */
  readonly seed: number;
  /** At least 1. */
  readonly threads: number;
  readonly settings: Settings;
}

/** How a caller follows and stops a search. */
export interface Monitor {
  readonly signal?: AbortSignal;
  /** Called on the caller's thread with a fraction from 0 to 1 that never falls. */
  readonly onProgress?: (fraction: number) => void;
}
