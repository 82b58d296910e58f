// The order of the steps that make a coarser level.

import type { Tuning } from "../../backend/tuning.js";
import { swap, transposeCounts } from "../collectives.js";
import type { Wire } from "../wire.js";
import type { EntryLimit, Levels } from "./levels.js";

const STALLED = 0.95;
const SCATTERED = 0.8;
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

/** Sends `counts` records to each rank, and returns them as `answer` has overwritten them there. */
function ask(
  wire: Wire,
  records: Int32Array,
  counts: Float64Array,
  width: number,
  answer: (arrived: Int32Array) => void,
): Int32Array {
  const due = transposeCounts(wire, counts);
  const arrived = swap(wire, records, counts, due, width);
  answer(arrived);
  return swap(wire, arrived, due, counts, width);
}

/** Returns the number of clusters that this rank leads. */
function findClusters(
  { world, steps, top, dimensions }: Levels,
  { tuning, fewest, maxWeights }: Coarsening,
  homes?: Int32Array,
): number {
  const { halo } = top;
  const shrink = Math.min(tuning.coarsening.mostShrink, top.vertices / fewest);
  steps.startClustering(shrink, tuning.coarsening.leastShrink * (top.isSparsified ? 2 : 1), maxWeights, homes);
  for (let phase = 0; phase < PHASES; phase++) {
    steps.announce(halo.outbox(2 + dimensions));
    const [requests, counts] = steps.join(phase, PHASES, halo.deliver(2 + dimensions));
    steps.hear(ask(world.wire, requests, counts, 1 + dimensions, steps.grant));
  }
  const [leaders, counts, clusters] = steps.number();
  steps.placeClusters(ask(world.wire, leaders, counts, 1, steps.lookUp), halo.outbox(2));
  return clusters;
}

/** As in the serial engine, each level may have a fixed share of the entries that the one before might. */
function entryLimitOf(allowed: number, vertices: number, { leastEntries }: Tuning["sparsification"]): EntryLimit {
  const wanted = Math.max(allowed, Math.min(Math.max(64 * vertices, leastEntries / 16), leastEntries));
  return { tolerated: 1.3 * wanted, wanted };
}

export function coarsen(levels: Levels, coarsening: Coarsening): void {
  const { tuning, fewest, small, parts } = coarsening;
  let allowed = levels.top.entries;
  let keepsHomes = levels.top.homes !== undefined;
  while (levels.top.vertices > 1.25 * fewest && levels.top.vertices + levels.top.entries > small) {
    const count = findClusters(levels, coarsening, keepsHomes ? levels.top.homes : undefined);
    const vertices = levels.world.allReduce(count);
    // The vertices of a scattered partition hardly merge within their homes. A cluster then takes the home of one of them.
    if (keepsHomes && vertices > SCATTERED * levels.top.vertices && levels.top.vertices > 4 * fewest) {
      keepsHomes = false;
      continue;
    }
    if (vertices > STALLED * levels.top.vertices || vertices < parts) return;
    allowed *= tuning.sparsification.entryShare;
    levels.push(count, entryLimitOf(allowed, vertices, tuning.sparsification));
  }
}
