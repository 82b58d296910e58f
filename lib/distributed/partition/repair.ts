// The last resort for limits that single moves cannot meet, as with heavy vertices or several weights. The ranks gather a
// sample of the vertices, and all others of a part become one fixed vertex. The serial engine, which can also swap, repairs that.

import { concat, range } from "../../core/arrays.js";
import type { KerfError } from "../../core/errors.js";
import type { PartitionOptions } from "../../partition/options.js";
import { improve } from "../../partition/partition.js";
import { stir } from "../ids.js";
import { picked } from "../records.js";
import type { Levels } from "./levels.js";
import { gatherPieces, ownRun } from "./piece.js";
import type { Goal } from "./refinement.js";

/** About so many vertices on the boundary are taken, and as many others. */
const LEAST_SAMPLE = 2 ** 15;
const SAMPLE_PER_PART = 32;

function sample({ world, steps, top }: Levels, k: number): Int32Array {
  const [boundary] = steps.boundary();
  const isOnBoundary = new Uint8Array(top.count);
  for (const v of boundary) isOnBoundary[v] = 1;
  const pools = [top.vertices, world.allReduce(boundary.length)];
  const size = Math.max(LEAST_SAMPLE, SAMPLE_PER_PART * k);
  return range(top.count).filter((v) => (stir(world.rank, v) >>> 0) / 2 ** 32 < size / pools[isOnBoundary[v]]);
}

/** Another partition of the own vertices of a level that has just been refined. The caller must judge it. */
export function repair(levels: Levels, { k, limits }: Goal, own: Int32Array, options: PartitionOptions): Int32Array {
  const { world } = levels;
  const { rank, size } = world;
  const free = sample(levels, k);
  // Each rank first merges its own vertices of each part, and then one rank those of all.
  const places = new Int32Array(2 * own.length).map((_, i) => (i % 2 === 0 ? rank : own[i >> 1]));
  for (const [i, v] of free.entries()) places[2 * v + 1] = k + i;
  levels.regroup(places, k + free.length);
  const anchors = range(k).filter((part) => part % size === rank);
  const placeOf = (v: number): number[] => (v < k ? [v % size, Math.floor(v / size)] : [rank, anchors.length + v - k]);
  levels.regroup(
    new Int32Array(2 * (k + free.length)).map((_, i) => placeOf(i >> 1)[i % 2]),
    anchors.length + free.length,
  );

  const piece = levels.piece();
  const whole = gatherPieces(piece);
  let parts: Int32Array = world.allGather(concat(anchors, picked(own, free))).values;
  const fixed = world.allGather(concat(anchors, new Int32Array(free.length).fill(-1))).values;
  try {
    ({ parts } = world.together(() =>
      improve(whole, parts, { ...options, capacities: limits.max, fixed, preset: "fast" }),
    ));
  } catch (error) {
    // Arithmetic shows that no moves within the sample will do.
    if ((error as KerfError).code !== "CONFLICTING_CONSTRAINTS") throw error;
  }
  return levels.pop(levels.pop(ownRun(piece, parts)));
}
