// What callers can ask for.

import type { Objective } from "../backend/request.js";
import type { NumberArray } from "../core/checks.js";
import type { Graph } from "../model/graph.js";
import type { Preset } from "./presets.js";

/**
 * What a partition must meet, and how it is measured. Where vertices have several weights, an array "for each part"
 * holds one number for each weight of each part in turn.
 */
export interface Constraints {
  /** The number of parts, from 1 to the number of vertices. `capacities`, `shares`, `target` and `hierarchy` imply it. */
  readonly k?: number;
  /** A part may weigh `(1 + epsilon) * ceil(total / k)`. One number, or one for each weight. The default is 0.03. */
  readonly epsilon?: number | NumberArray;
  /** The most that each part may weigh. It takes the place of `epsilon`. */
  readonly capacities?: NumberArray;
  /** The share of the total that each part should have, on any scale. It takes the place of `1 / k`. */
  readonly shares?: NumberArray;
  /**
   * The least that each part may weigh: one number for all, or one for each part. Without it, kerf aims for
   * `1 - 3 * epsilon` of each share, unless `capacities` or `maxPartWeight` set the limits. 0 turns that aim off.
   */
  readonly minWeights?: number | NumberArray;
  /**
   * In place of `k`: a hard cap on the weight of a part, or one for each weight. kerf then uses as few parts as it can.
   * An `epsilon` beside it asks for that much more room in all, which buys a smaller cut.
   */
  readonly maxPartWeight?: number | NumberArray;
  /** For each vertex, the part that it must be in, or -1. */
  readonly fixed?: NumberArray;
  /** For each vertex, the number of a group whose vertices must all be in one part, or -1. */
  readonly together?: NumberArray;
  /** Whether each part must be one connected piece within each connected component of the input. */
  readonly contiguous?: boolean;
  /** A connected graph with a vertex for each part, whose edge weights are distances. It implies the `steiner` objective. */
  readonly target?: Graph;
  /**
   * In place of `target`: the sizes of a machine's levels from the top, such as `[8, 2, 16]` for 8 nodes with 2 sockets
   * of 16 cores. Each core is a part, and those of a group are numbered in a row. It implies the `steiner` objective.
   */
  readonly hierarchy?: NumberArray;
  /**
   * For each level of `hierarchy`, the distance between two cores that it is the first to separate. They must not rise.
   * By default the last is 1, and each is 10 times the next.
   */
  readonly distances?: NumberArray;
}

/** The options of `partition`. */
export interface PartitionOptions extends Constraints {
  /** What to minimise. The default is `cut` for a graph and `km1` for a hypergraph. */
  readonly objective?: Objective;
  /** Whether to give up a little of the objective so that the part with most neighbouring parts has fewer. */
  readonly fewestNeighbors?: boolean;
  /** The trade between time and quality. The default is `default`. */
  readonly preset?: Preset;
  /** How the k parts come about. By default the preset and k decide. */
  readonly scheme?: Scheme;
  /** Independent runs, of which the best is kept. By default the preset decides. */
  readonly runs?: number;
  /** Multilevel cycles that improve the partition afterwards. By default the preset decides. */
  readonly vCycles?: number;
  /** Seconds for which to keep improving. The first partition is finished however long it takes. Results then vary. */
  readonly timeLimit?: number;
  /** A whole number below 2^32. The same seed gives the same partition. The default is 0. */
  readonly seed?: number;
  /** The default is every available core. The result does not depend on it. */
  readonly threads?: number;
}

/** The options of `repartition`. */
export interface RepartitionOptions extends PartitionOptions {
  /**
   * What moving one unit of weight costs, in units of the objective. By default, moving everything costs 0.8 of the
   * objective of a fresh partition.
   */
  readonly migrationCost?: number;
}

/** What the asynchronous calls take besides. */
export interface AsyncOptions {
  /** Stops the search. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called now and then with the fraction that is done, which never falls, and last with 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Direct k-way partitioning, recursive bisection, or deep multilevel partitioning, which suits large k. */
export type Scheme = "direct" | "recursive" | "deep";

/** @internal */
export const SCHEMES: readonly Scheme[] = ["direct", "recursive", "deep"];
/** @internal */
export const OBJECTIVES: readonly Objective[] = ["cut", "km1", "soed", "volume", "steiner"];
