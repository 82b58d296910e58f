// The steps that one rank takes in a multilevel cycle across ranks. The engine keeps the rank's levels, and the caller carries
// the messages between the steps. See native/multilevel/ranks/.
//
// On each level, the rank's own vertices have the local ids from 0, and its ghosts follow. An array "for each vertex" has
// room for both. A step writes the entries of the own vertices, and expects the caller to have brought in those of the
// ghosts. A place is two numbers: a rank, and the index of a vertex there.

import type { Settings } from "./problem.js";

/** The rows of the own vertices, or any of the nets, with local ids. All weights and costs are whole numbers. */
export interface RankInput {
  readonly isHypergraph: boolean;
  readonly count: number;
  readonly offsets: Int32Array;
  readonly entries: Int32Array;
  readonly costs?: Int32Array;
  readonly dimensions: number;
  readonly weights?: Float64Array;
  /** The global number of each vertex. */
  readonly numbers: Float64Array;
  /** Nets with more pins are left out. */
  readonly largestNet: number;
  /** What a cut net costs, 0 or 1 times its weight each: for each part after the first, and once. */
  readonly perPart: number;
  readonly perCut: number;
  readonly rank: number;
  readonly ranks: number;
  readonly seed: number;
  readonly threads: number;
  readonly settings: Settings;
}

/** Each step works on the top level. A hypergraph must first be regrouped, which takes each net to the ranks of its pins. */
export interface RankSteps {
  /** Vertices merge only if their `homes` agree. */
  startClustering(mostShrink: number, leastShrink: number, maxWeights: Float64Array, homes?: Int32Array): void;
  /**
   * Both arrays have a record of 1 + `dimensions` numbers for each vertex. A request is how many vertices want to join, and
   * their weights. This clears those for the own vertices, and writes their answers.
   */
  answer(requests: Float64Array, answers: Int32Array): void;
  /** Gives some vertices their turn, and writes the requests for the ghosts. */
  join(phase: number, phases: number, answers: Int32Array, requests: Float64Array): void;
  /** Ends clustering, and writes the place that each own leader will have on the next level. */
  placeLeaders(answers: Int32Array, places: Int32Array): [clusters: number];
  /** Gives each other own vertex the place of its leader. */
  placeMembers(places: Int32Array): void;

  /**
   * Begins a new level, of which this rank will have `count` vertices. The counts are for each rank. The source of a vertex
   * is its new index if it stays, and otherwise `count` plus its position among those that leave.
   */
  pack(
    places: Int32Array,
    count: number,
  ): [words: Int32Array, wordCounts: Float64Array, vertexCounts: Float64Array, sources: Int32Array];
  /** Returns the new index of each vertex that came, how many came from each rank, and the entries and cost of the level. */
  unpack(
    words: Int32Array,
    wordCounts: Float64Array,
  ): [indices: Int32Array, vertexCounts: Float64Array, volume: number, cost: number];
  /** The bar at which thinning would keep this share of the new level's entries. */
  barFor(share: number): [bar: number];
  /** Thins the new level unless `bar` is 0, halves its costs so many times, and makes it the top. Returns its ghosts. */
  push(bar: number, halvings: number): [ranks: Int32Array, indices: Int32Array];
  pop(): void;
  /** The rows of the own vertices, or the nets that this rank counts. */
  copy(): [offsets: Int32Array, entries: Int32Array, costs: Int32Array, weights: Float64Array];

  /**
   * Bisects the blocks, each of which must be on one rank, `rounds` times. Block b stands for the parts from `firsts[b]` up to
   * the next. `limits` has the least weights of all parts, and then the greatest. Both lists of blocks are for own vertices.
   */
  split(blocks: Int32Array, firsts: Int32Array, limits: Float64Array, rounds: number): [blocks: Int32Array];

  /** A unit of the first weight pays `price` for being away from its home. */
  startRefinement(parts: Int32Array, k: number, homes: Int32Array | undefined, price: number): void;
  /**
   * Follows `parts`, and returns this rank's terms of these sums: the weights of each part; then for each part its vertices,
   * those on its boundary, and those whose best move leads into it; then twice the cost; and the work so far, in entries.
   */
  tally(parts: Int32Array): [sums: Float64Array];
  /** Sets what this rank may add to each part's weights, what it may take from them, and the part's size as it sees it. */
  confine(quotas: Float64Array): void;
  /** The first half of a step of Jet. It writes two numbers for each vertex. */
  propose(temperature: number, proposals: Int32Array): void;
  /** The second half. This and the next two write `parts`. */
  move(proposals: Int32Array, parts: Int32Array): void;
  rebalance(parts: Int32Array): void;
  /** FM, with the ghosts held where they are. */
  search(parts: Int32Array): void;
  boundary(): [vertices: Int32Array];

  close(): void;
}
