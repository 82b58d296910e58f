// An ordering problem as a backend gets it.

import type { GraphArrays, Problem } from "./problem.js";

/** A problem of one part, whose graph has no weights. */
export interface OrderingProblem extends Problem {
  readonly structure: GraphArrays;
}

/** The settings of nested dissection. */
export interface Dissection {
  /** How many separators are found for each subgraph, of which the best is kept. */
  readonly separators: number;
  /** The most by which the two sides may differ, as a share of the whole. Below 1. */
  readonly imbalance: number;
  /** The most rounds of refinement on each level. */
  readonly passes: number;
  /** Subgraphs of up to this many vertices are ordered greedily. */
  readonly leafSize: number;
  /** Whether to merge neighbours that have all other neighbours in common. */
  readonly compress: boolean;
}
