// The steps that one rank takes in a multilevel cycle across ranks. The engine keeps the rank's levels, and the caller carries
// the messages between the steps. See native/multilevel/ranks/.
//
// On each level, the rank's own vertices have the local ids from 0, and its ghosts follow, rank by rank. A step reads news of the
// ghosts from an `inbox`, and writes news of the vertices that others have as ghosts into an `outbox`. Each has a record of a
// few words for each such vertex. A place is two words: a rank, and the index of a vertex there.

import type { Totals } from "./request.js";
import type { Limits } from "./shares.js";
import type { Tuning } from "./tuning.js";

/** The engine's gains have 32 bits, so its costs sum to at most this. */
export const MAX_TOTAL_COST = 2 ** 29;

/** Puts a rank's weights and costs into the engine's whole numbers, as native/request does for one whole input. */
interface RankScaling {
  scaleWeights(
    totals: Totals,
    weights: Float64Array | undefined,
    max: Float64Array,
    min: Float64Array,
  ): Limits & { readonly weights?: Float64Array };
  /** How many of the positive costs have each binary exponent. */
  countOctaves(costs: Float64Array, threads: number): Float64Array;
  /** See native/request/costs.h. `octaves` counts the costs of all ranks. */
  narrowGaps(costs: Float64Array, threads: number, whole: boolean, octaves: Float64Array): Float64Array;
  /** Each cost over `unit`, rounded up. */
  scaleCosts(costs: Float64Array, threads: number, unit: number): Int32Array;
}

export interface Ranks extends RankScaling {
  openLevels(input: RankInput): RankSteps;
}

/** The rows of the own vertices, or any of the nets, with local ids. All weights and costs are whole numbers. */
export interface RankInput {
  readonly isHypergraph: boolean;
  readonly count: number;
  readonly offsets: Int32Array;
  readonly entries: Int32Array;
  readonly costs?: Int32Array;
  readonly dimensions: number;
  readonly weights?: Float64Array;
  /** The global number of each rank's first vertex and last their count, and that of each ghost. */
  readonly starts: Float64Array;
  readonly ghosts: Float64Array;
  /** Nets with more pins are left out. */
  readonly largestNet: number;
  /** What a cut net costs, 0 or 1 times its weight each: for each part after the first, and once. */
  readonly perPart: number;
  readonly perCut: number;
  readonly rank: number;
  readonly ranks: number;
  readonly seed: number;
  readonly threads: number;
  readonly tuning: Tuning;
}

/** Each step works on the top level. A hypergraph must first be regrouped, which takes each net to the ranks of its pins. */
export interface RankSteps {
  /** How many of the ghosts each rank has, and their indices there. */
  ghosts(): [counts: Float64Array, indices: Int32Array];
  /** Sets the vertices that an outbox is for. */
  link(exports: Int32Array): void;

  /** Vertices merge only if their `homes` agree. Those include the ghosts'. */
  startClustering(mostShrink: number, leastShrink: number, maxWeights: Float64Array, homes?: Int32Array): void;
  /** Writes the place of each vertex's leader, and the weights of its cluster. */
  announce(outbox: Int32Array): void;
  /** Gives some vertices their turn. A request has the index of a leader on another rank, and the weights that would join it. */
  join(phase: number, phases: number, inbox: Int32Array): [requests: Int32Array, counts: Float64Array];
  /** Overwrites each request with the share of it that is granted, and the new weights of the cluster. */
  grant(requests: Int32Array): void;
  hear(answers: Int32Array): void;
  /** Ends the phases, and numbers the clusters that this rank leads. Asks for the numbers of leaders on other ranks. */
  number(): [leaders: Int32Array, counts: Float64Array, clusters: number];
  /** Overwrites each leader with the number of its cluster. */
  lookUp(leaders: Int32Array): void;
  /** Gives each own vertex the place of its cluster. */
  placeClusters(answers: Int32Array, outbox: Int32Array): void;
  /** In place of clustering: gives each own vertex a place. */
  place(places: Int32Array, outbox: Int32Array): void;

  /**
   * Begins a new level, of which this rank will have `count` vertices. The counts are for each rank. The source of a vertex
   * is its new index if it stays, and otherwise `count` plus its position among those that leave.
   */
  pack(
    inbox: Int32Array,
    count: number,
  ): [words: Int32Array, wordCounts: Float64Array, vertexCounts: Float64Array, sources: Int32Array];
  /** Returns the new index of each vertex that came, how many came from each rank, and the entries and cost of the level. */
  unpack(
    words: Int32Array,
    wordCounts: Float64Array,
  ): [indices: Int32Array, vertexCounts: Float64Array, entries: number, cost: number];
  /** The threshold at which sparsification would keep this share of the new level's entries. */
  thresholdFor(share: number): [threshold: number];
  /** Sparsifies the new level unless `threshold` is 0, halves its costs so many times, and makes it the top. */
  push(threshold: number, halvings: number): void;
  pop(): void;
  /** The rows of the own vertices, or the nets that this rank counts. */
  copy(): [offsets: Int32Array, entries: Int32Array, costs: Int32Array, weights: Float64Array];

  /**
   * Bisects the blocks, each of which must be on one rank, `rounds` times. Block b stands for the parts from `firsts[b]` up to
   * the next. `limits` has the least weights of all parts, and then the greatest. Both lists of blocks are for own vertices.
   */
  split(blocks: Int32Array, firsts: Int32Array, limits: Float64Array, rounds: number): [blocks: Int32Array];

  /** A unit of the first weight pays `price` for being away from its home. */
  startRefinement(
    parts: Int32Array,
    inbox: Int32Array,
    k: number,
    limits: Float64Array,
    homes: Int32Array | undefined,
    price: number,
  ): void;
  /** Takes the ghosts' parts. */
  follow(inbox: Int32Array): void;
  /** This rank's terms of some sums over all ranks, such as the weight of each part. */
  tally(): [terms: Float64Array];
  /**
   * Takes their sums over the ranks before this one, and over all. Returns the weight above and below the limits as shares of
   * the total, the cost, and the work so far in entries.
   */
  judge(before: Float64Array, total: Float64Array): [outcome: Float64Array];
  /** Gives this rank its quota of each part's room or excess. If it is urgent (1), balance comes before the cut. */
  confine(isUrgent: number): void;
  /** The first half of a step of Jet. A proposal has two words. */
  propose(temperature: number, outbox: Int32Array): void;
  /** The second half. This and the next two write parts. */
  move(inbox: Int32Array, outbox: Int32Array): void;
  rebalance(outbox: Int32Array): void;
  /** FM, with the ghosts held where they are. */
  search(outbox: Int32Array): void;
  /** Remembers the partition, with the ghosts' parts, for `revert` and `parts`. */
  keep(): void;
  revert(): void;
  parts(): [parts: Int32Array];
  boundary(): [vertices: Int32Array];

  close(): void;
}
