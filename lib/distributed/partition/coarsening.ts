// The order of the steps that make a coarser level.

import type { Tuning } from "../../partition/presets.js";
import { updateGhosts } from "../share.js";
import type { Levels, Thinning } from "./levels.js";

const STALLED = 0.95;
/** The more phases, the fewer vertices ask to join a ghost that has moved on meanwhile. */
const PHASES = 4;

export interface Coarsening {
  readonly tuning: Tuning;
  /** Coarsening ends at this many vertices, or at this many vertices and entries together. */
  readonly fewest: number;
  readonly small: number;
  /** No level may have fewer vertices. */
  readonly parts: number;
  readonly maxWeights: Float64Array;
}

/** Returns the new place of each own vertex, and the number of clusters that this rank leads. */
function findClusters(
  { steps, top, dimensions }: Levels,
  { tuning, fewest, maxWeights }: Coarsening,
): [Int32Array, number] {
  const { count, numGhosts, halo } = top;
  const width = 1 + dimensions;
  const requests = new Float64Array((count + numGhosts) * width);
  const answers = new Int32Array(requests.length);
  const shrink = Math.min(tuning.mostShrink, top.vertices / fewest);
  steps.startClustering(shrink, tuning.leastShrink * (top.isThinned ? 2 : 1), maxWeights, top.homes);
  for (let phase = 0; ; phase++) {
    steps.answer(requests, answers);
    updateGhosts(top, answers, width);
    if (phase === PHASES) break;
    steps.join(phase, PHASES, answers, requests);
    halo.scatter(requests, requests.subarray(0, count * width), "sum", width);
  }
  const places = new Int32Array(2 * (count + numGhosts));
  const [clusters] = steps.placeLeaders(answers, places);
  steps.placeMembers(updateGhosts(top, places, 2));
  return [places.subarray(0, 2 * count), clusters];
}

/** As in the serial engine, each level may have a fixed share of the entries that the one before might. */
function thinningOf(allowed: number, vertices: number, { thinnedVolume }: Tuning): Thinning {
  const wanted = Math.max(allowed, Math.min(Math.max(64 * vertices, thinnedVolume / 16), thinnedVolume));
  return { tolerated: 1.3 * wanted, wanted };
}

export function coarsen(levels: Levels, coarsening: Coarsening): void {
  const { tuning, fewest, small, parts } = coarsening;
  let allowed = levels.top.volume;
  while (levels.top.vertices > 1.25 * fewest && levels.top.vertices + levels.top.volume > small) {
    const [places, count] = findClusters(levels, coarsening);
    const vertices = levels.world.allReduce(count);
    if (vertices > STALLED * levels.top.vertices || vertices < parts) return;
    allowed *= tuning.thinnedShare;
    levels.push(places, count, thinningOf(allowed, vertices, tuning));
  }
}
