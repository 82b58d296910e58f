// The order of the steps that make a coarser level.

import type { Tuning } from "../../partition/presets.js";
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

/** Returns the number of clusters that this rank leads. */
function findClusters({ steps, top, dimensions }: Levels, { tuning, fewest, maxWeights }: Coarsening): number {
  const { border } = top;
  const width = 1 + dimensions;
  const [requests, arrived] = [border.inbox(width), border.outbox(width)].map(({ length }) => new Int32Array(length));
  const shrink = Math.min(tuning.mostShrink, top.vertices / fewest);
  steps.startClustering(shrink, tuning.leastShrink * (top.isThinned ? 2 : 1), maxWeights, top.homes);
  for (let phase = 0; phase < PHASES; phase++) {
    steps.answer(arrived, border.outbox(width));
    steps.join(phase, PHASES, border.deliver(width), requests);
    border.deliverBack(requests, arrived, width);
  }
  steps.answer(arrived, border.outbox(width));
  const [clusters] = steps.placeLeaders(border.deliver(width), border.outbox(2));
  steps.placeMembers(border.deliver(2), border.outbox(2));
  return clusters;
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
    const count = findClusters(levels, coarsening);
    const vertices = levels.world.allReduce(count);
    if (vertices > STALLED * levels.top.vertices || vertices < parts) return;
    allowed *= tuning.thinnedShare;
    levels.push(count, thinningOf(allowed, vertices, tuning));
  }
}
