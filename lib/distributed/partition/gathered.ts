// Every rank partitions the whole of a small structure with the serial engine and a seed of its own, and the best one wins.

import { INERTIA } from "../../backend/request.js";
import type { TuningOverrides } from "../../backend/tuning.js";
import type { PartitionOptions } from "../../partition/options.js";
import { type PartitionResult, repartition, run } from "../../partition/partition.js";
import { gatherPieces, ownRun, type Piece } from "./piece.js";

export interface Gathered {
  readonly options: PartitionOptions & { readonly seed: number; readonly objective: "cut" | "km1" | "soed" };
  /** Knobs that override those of the preset. */
  readonly tuning?: TuningOverrides;
  /** Least weights to aim for, where the options imply none. */
  readonly floor?: Float64Array;
  /** The old part of each own vertex, if leaving it has a price. */
  readonly homes?: Int32Array;
  readonly price?: number;
}

/** Returns the parts of the own vertices, and the price that was used. */
export function partitionGathered(piece: Piece, task: Gathered): { parts: Int32Array; price: number } {
  const { world } = piece;
  const whole = gatherPieces(piece);
  const homes = task.homes && world.allGather(task.homes).values;
  const options = { ...task.options, seed: (task.options.seed + world.rank) >>> 0 };
  const fresh = (): PartitionResult =>
    world.together(() =>
      run({ call: "partition", structure: whole, options, own: { tuning: task.tuning, floor: task.floor } }),
    );
  const weightOf = (v: number): number => whole.vertexWeights?.[v * piece.dimensions] ?? 1;
  const usualPrice = (old: Int32Array): number =>
    (INERTIA * world.allReduce(fresh()[options.objective], "min")) /
    (old.reduce((total, _, v) => total + weightOf(v), 0) || Infinity);
  const price = homes ? (task.price ?? usualPrice(homes)) : 0;
  const found: PartitionResult & { movedWeight?: number } = homes
    ? world.together(() => repartition(whole, homes, { ...options, migrationCost: price }))
    : fresh();

  const own = Float64Array.of(
    found.feasible ? 0 : 1 + found.imbalance,
    found[options.objective] + price * (found.movedWeight ?? 0),
  );
  const scores = world.allGather(own).values;
  let best = 0;
  for (let rank = 1; rank < world.size; rank++)
    if ((scores[2 * rank] - scores[2 * best] || scores[2 * rank + 1] - scores[2 * best + 1]) < 0) best = rank;
  return { parts: ownRun(piece, world.broadcast(found.parts, best)), price };
}
