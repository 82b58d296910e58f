// Orders that keep a matrix's band narrow, or its factor sparse.

import type { Dissection, OrderingProblem } from "../backend/ordering.js";
import type { Settings } from "../backend/problem.js";
import { activeBackend, defaultThreads } from "../backend/select.js";
import { overridden, type TuningOverrides } from "../backend/tuning.js";
import { checkInteger, checkKeys } from "../core/checks.js";
import type { Graph } from "../model/graph.js";
import type { PartitionOptions } from "../partition/options.js";
import { SEPARATING } from "../partition/presets.js";
import { Permutation } from "../sparse/permutation.js";
import { graphOf, type Pattern } from "./pattern.js";

/** The options of `nestedDissection`. */
export interface DissectionOptions extends Pick<PartitionOptions, "seed" | "threads"> {
  /** How many separators to find for each subgraph, of which the best is kept. The default is 1. */
  readonly runs?: number;
}

/** @internal */
export const DISSECTION: Dissection = { separators: 1, imbalance: 0.4, passes: 10, leafSize: 120, compress: true };

function problemOf(
  { numVertices, offsets, neighbors }: Graph,
  options: DissectionOptions,
  settings: Settings,
): OrderingProblem {
  return {
    structure: { kind: "graph", numVertices, offsets, neighbors },
    k: 1,
    objective: "cut",
    weightsPerVertex: 1,
    maxLoads: Float64Array.of(numVertices),
    contiguous: false,
    fewestNeighbors: false,
    seed: checkInteger("seed", options.seed ?? 0, 0, 2 ** 32 - 1),
    threads: checkInteger("threads", options.threads ?? defaultThreads(), 1),
    settings,
  };
}

/**
 * An order that keeps the entries near the diagonal.
 *
 * @example
 * const banded = reverseCuthillMcKee(graph).apply(graph);
 */
export function reverseCuthillMcKee(pattern: Pattern): Permutation {
  const graph = graphOf(pattern);
  if (graph.numVertices === 0) return Permutation.identity(0);
  return Permutation.from(activeBackend().narrowBand(problemOf(graph, {}, SEPARATING)));
}

/** @internal `nestedDissection`, with its settings and the engine's knobs. */
export function dissectTuned(
  graph: Graph,
  options: DissectionOptions,
  dissection: Dissection,
  tuning: TuningOverrides = {},
): Permutation {
  const problem = problemOf(graph, options, { ...SEPARATING, tuning: overridden(SEPARATING.tuning, tuning) });
  if (graph.numVertices === 0) return Permutation.identity(0);
  return Permutation.from(activeBackend().dissect(problem, dissection));
}

/**
 * An order that keeps the Cholesky factor sparse. Weights play no part in it.
 *
 * @example
 * const order = nestedDissection(A);
 * const reordered = A.permute({ rows: order, columns: order });
 */
export function nestedDissection(pattern: Pattern, options: DissectionOptions = {}): Permutation {
  const graph = graphOf(pattern);
  checkKeys("options", options, ["runs", "seed", "threads"]);
  const separators = checkInteger("runs", options.runs ?? 1, 1, 10_000);
  return dissectTuned(graph, options, { ...DISSECTION, separators });
}
