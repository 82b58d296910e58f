// Orders that keep a matrix's band narrow, or its factor sparse.

import type { Dissection } from "../backend/backend.js";
import { type Input, netsAmong } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import type { TuningOverrides } from "../backend/tuning.js";
import { checkKeys } from "../core/checks.js";
import type { Graph } from "../model/graph.js";
import { orderOfIds } from "../model/ids-as-indices.js";
import type { PartitionOptions } from "../partition/options.js";
import { optionsOf } from "../partition/request.js";
import { Permutation } from "../sparse/permutation.js";
import { graphOf, type Pattern } from "./pattern.js";

/** The options of `nestedDissection`. */
export interface DissectionOptions extends Pick<PartitionOptions, "seed" | "threads"> {
  /** How many separators to find for each subgraph, of which the best is kept. The default is 1. */
  readonly runs?: number;
}

/** @internal */
export const DISSECTION: Dissection = { separators: 1, imbalance: 0.4, passes: 10, leafSize: 120, compress: true };

function edgesOf({ numVertices, offsets, neighbors }: Graph): Input {
  return { ...netsAmong(numVertices, { offsets, entries: neighbors }), kind: "graph" };
}

/**
 * An order that keeps the entries near the diagonal. Its band is never wider than that of the order given.
 *
 * @example
 * const banded = reverseCuthillMcKee(graph).apply(graph);
 */
export function reverseCuthillMcKee(pattern: Pattern): Permutation {
  const graph = graphOf(pattern);
  if (graph.numVertices === 0) return Permutation.identity(0);
  return Permutation.from(orderOfIds(graph, activeBackend().narrowBand(edgesOf(graph))));
}

/** @internal `nestedDissection`, with its settings and the engine's knobs. */
export function dissectTuned(
  graph: Graph,
  options: DissectionOptions,
  dissection: Dissection,
  tuning?: TuningOverrides,
): Permutation {
  const order = activeBackend().dissect(edgesOf(graph), optionsOf(options, { tuning }), dissection);
  return Permutation.from(orderOfIds(graph, order));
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
  return dissectTuned(graph, options, DISSECTION);
}
