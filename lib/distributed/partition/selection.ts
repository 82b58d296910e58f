// Finds a weighted quantile in each of many cells at once, while the points stay on their ranks. In each round the ranks
// add up a histogram of the points that are still in question, and all but one bucket are settled. Points are ordered by
// a list of columns, and a tie in one is handed to the next. Cost: about two passes, and a few sums, for each level.

import type { Column, Quota } from "../../space/cuts.js";
import type { Communicator } from "../communicator.js";

/** The buckets of all cells together, where that leaves each a useful number. */
const BUCKETS = 2 ** 14;

/** The points of one cell, which this rank has from `begin` up to `end` of a list. */
export interface Search {
  readonly begin: number;
  readonly end: number;
  /** How many all ranks have. */
  readonly size: number;
  readonly quota: Quota;
  /** The last tells all points apart. */
  readonly columns: readonly Column[];
}

/** Where this rank's points of the low side end, and how many all ranks have. */
export interface Split {
  readonly middle: number;
  readonly lowSize: number;
}

/** What is known of a search: the points before `begin` are low, and those from `end` on are high. */
interface Progress {
  readonly search: Search;
  /** Absent if the points are counted and not weighed. */
  readonly weights?: Float64Array;
  readonly target: number;
  begin: number;
  end: number;
  column: number;
  /** Over all ranks: the points that are known to be low, and their load. */
  count: number;
  load: number;
  split?: Split;
}

/** For each run of values, the least and the negated greatest over all ranks. */
function spansOf(world: Communicator, open: readonly Progress[], ids: Int32Array, keys: Float64Array): Float64Array {
  const spans = new Float64Array(2 * open.length);
  for (const [s, { search, begin, end, column }] of open.entries()) {
    const { values, stride } = search.columns[column];
    let [least, most] = [Infinity, -Infinity];
    for (let i = begin; i < end; i++) {
      const key = values[ids[i] * stride];
      keys[i] = key;
      if (key < least) least = key;
      if (key > most) most = key;
    }
    spans.set([least, -most], 2 * s);
  }
  return world.allReduce(spans, "min");
}

/** Replaces each key with its bucket, and adds to the count and the load of that. */
function fillHistogram(
  state: Progress,
  least: number,
  most: number,
  ids: Int32Array,
  keys: Float64Array,
  histogram: Float64Array,
): void {
  const { begin, end, weights } = state;
  const buckets = histogram.length / 2;
  const shrink = Number.isFinite(most - least) ? 1 : 0.5;
  const extent = most * shrink - least * shrink || 1;
  for (let i = begin; i < end; i++) {
    const bucket = Math.min(Math.floor(((keys[i] * shrink - least * shrink) / extent) * buckets), buckets - 1);
    keys[i] = bucket;
    histogram[2 * bucket]++;
    histogram[2 * bucket + 1] += weights ? weights[ids[i]] : 1;
  }
}

/** Settles all buckets but the one in which the quota is met. */
function narrow(state: Progress, histogram: Float64Array, ids: Int32Array, buckets: Float64Array): void {
  const { target, search } = state;
  const { fewest, most } = search.quota;
  const isMet = (count: number, load: number): boolean => count >= most || (count >= fewest && load >= target);
  const last = histogram.findLastIndex((count, i) => i % 2 === 0 && count > 0) / 2;
  let chosen = 0;
  for (
    ;
    chosen < last && !isMet(state.count + histogram[2 * chosen], state.load + histogram[2 * chosen + 1]);
    chosen++
  ) {
    state.count += histogram[2 * chosen];
    state.load += histogram[2 * chosen + 1];
  }
  let { begin, end } = state;
  for (let i = begin; i < end; ) {
    const id = ids[i];
    if (buckets[i] > chosen) {
      ids[i] = ids[--end];
      buckets[i] = buckets[end];
      ids[end] = id;
    } else if (buckets[i++] < chosen) {
      ids[i - 1] = ids[begin];
      ids[begin++] = id;
    }
  }
  Object.assign(state, { begin, end });
  if (histogram[2 * chosen] > 1) return;
  const isHigh = state.count >= fewest && target - state.load < state.load + histogram[2 * chosen + 1] - target;
  state.split = isHigh ? { middle: begin, lowSize: state.count } : { middle: end, lowSize: state.count + 1 };
}

/** Moves the low side of each cell to its front. */
export function bisectAll(
  world: Communicator,
  searches: readonly Search[],
  ids: Int32Array,
  weights?: Float64Array,
): Split[] {
  const loads = Float64Array.from(searches, ({ begin, end }) => {
    let load = 0;
    for (let i = begin; weights && i < end; i++) load += weights[ids[i]];
    return load;
  });
  if (weights) world.allReduce(loads);
  const states = searches.map((search, s): Progress => {
    const { begin, end, size, quota } = search;
    const target = quota.fraction * (loads[s] || size);
    return { search, weights: loads[s] > 0 ? weights : undefined, target, begin, end, column: 0, count: 0, load: 0 };
  });
  const keys = new Float64Array(ids.length);
  for (let open = states; open.length > 0; open = open.filter(({ split }) => !split)) {
    const spans = spansOf(world, open, ids, keys);
    const width = 2 * Math.max(8, Math.min(256, Math.floor(BUCKETS / open.length)));
    const histograms = new Float64Array(open.length * width);
    const histogramOf = (s: number): Float64Array => histograms.subarray(s * width, (s + 1) * width);
    for (const [s, state] of open.entries())
      fillHistogram(state, spans[2 * s], -spans[2 * s + 1], ids, keys, histogramOf(s));
    world.allReduce(histograms);
    for (const [s, state] of open.entries()) {
      narrow(state, histogramOf(s), ids, keys);
      if (spans[2 * s] === -spans[2 * s + 1]) state.column++;
    }
  }
  return states.map(({ split }) => split as Split);
}
