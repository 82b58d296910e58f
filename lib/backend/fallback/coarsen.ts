// Coarsening: in a random order, each vertex that is still alone joins the cluster to which it is tied most strongly for
// that cluster's weight. If few can, those that favour the same cluster merge with one another.

import { range, sumByLabel } from "../../core/arrays.js";
import { Tally } from "../../core/tally.js";
import { type Level, makeLevel, type Random, renamePins, type Task } from "./level.js";

export interface Coarsening {
  readonly level: Level;
  /** The coarse vertex of each fine one. */
  readonly clusters: Int32Array;
}

const LARGEST_RATED_NET = 100;

/** Returns a leader for each vertex. Clusters weigh at most `share` of the total, and lie within one of `groups`. */
function* findLeaders(
  level: Level,
  wanted: number,
  share: number,
  groups: Int32Array | undefined,
  random: Random,
): Task<Int32Array> {
  const { count, dimensions, nets, incidence, fixed, homes, totals } = level;
  const leaders = range(count);
  const weights = level.weights.slice();
  const alone = new Uint8Array(count).fill(1);
  const favorites = new Int32Array(count).fill(-1);
  const ties = new Tally(count);
  let left = count;

  const mayJoin = (v: number, leader: number): boolean => {
    for (let d = 0; d < dimensions; d++) {
      if (weights[v * dimensions + d] + weights[leader * dimensions + d] > Math.ceil(share * totals[d])) return false;
    }
    return (
      v !== leader &&
      fixed[v] === fixed[leader] &&
      groups?.[v] === groups?.[leader] &&
      homes?.parts[v] === homes?.parts[leader]
    );
  };
  const join = (v: number, leader: number): void => {
    for (let d = 0; d < dimensions; d++) weights[leader * dimensions + d] += weights[v * dimensions + d];
    leaders[v] = leader;
    alone[v] = alone[leader] = 0;
    left--;
  };

  const order = random.order(count);
  for (let turn = 0; turn < count && left > Math.max(wanted, count / 2.5); turn++) {
    if (turn % 4096 === 0) yield;
    const v = order[turn];
    if (!alone[v]) continue;
    for (let i = incidence.offsets[v]; i < incidence.offsets[v + 1]; i++) {
      const e = incidence.entries[i];
      const size = nets.offsets[e + 1] - nets.offsets[e];
      for (let j = nets.offsets[e]; size <= LARGEST_RATED_NET && j < nets.offsets[e + 1]; j++) {
        if (nets.entries[j] !== v) ties.add(leaders[nets.entries[j]], nets.costs[e] / (size - 1));
      }
    }
    let [best, bestRating] = [-1, -1];
    for (let i = 0; i < ties.size; i++) {
      const leader = ties.keys[i];
      if (i === 0 || ties.sums[leader] > ties.sums[favorites[v]]) favorites[v] = leader;
      const rating = ties.sums[leader] / (2 + (weights[leader * dimensions] * count) / (totals[0] || 1));
      if (rating > bestRating && mayJoin(v, leader)) [best, bestRating] = [leader, rating];
    }
    ties.clear();
    if (best >= 0) join(v, best);
  }

  const open = new Map<number, number>();
  for (let v = 0; v < count && left > Math.max(wanted, count / 1.5); v++) {
    if (!alone[v]) continue;
    const leader = open.get(favorites[v]);
    if (leader !== undefined && mayJoin(v, leader)) join(v, leader);
    open.set(favorites[v], leaders[v]);
  }
  return leaders;
}

/** The next coarser level, or nothing if this one is small enough or will not shrink. */
export function* coarsen(
  level: Level,
  wanted: number,
  groups: Int32Array | undefined,
  random: Random,
): Task<Coarsening | undefined> {
  if (level.count <= wanted) return undefined;
  const leaders = yield* findLeaders(level, wanted, 2 / wanted, groups, random);
  const founders = leaders.filter((leader, v) => leader === v);
  if (founders.length > 0.95 * level.count) return undefined;

  const numbers = new Int32Array(level.count);
  founders.forEach((v, number) => {
    numbers[v] = number;
  });
  const clusters = leaders.map((leader) => numbers[leader]);
  return { level: yield* contract(level, clusters, founders), clusters };
}

/** The level of the clusters. Each is fixed, and at home, where its founder is. */
export function* contract(level: Level, clusters: Int32Array, founders: Int32Array): Task<Level> {
  const [{ dimensions, homes, nets }, count] = [level, founders.length];
  const vertices = {
    count,
    dimensions,
    weights: sumByLabel(clusters, count, level.weights, dimensions),
    fixed: founders.map((v) => level.fixed[v]),
    homes: homes && { parts: founders.map((v) => homes.parts[v]), costs: sumByLabel(clusters, count, homes.costs) },
  };
  return makeLevel(vertices, yield* renamePins(nets, range(nets.costs.length), clusters, count, () => 1));
}
