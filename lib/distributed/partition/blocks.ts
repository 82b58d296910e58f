// While a partition has fewer than k parts, each stands for a run of final parts: a block. Finer levels split the blocks
// further (Sanders and Seemaier, "Distributed Deep Multilevel Graph Partitioning", Euro-Par 2023).

import { type Limits, limitGroups } from "../../backend/shares.js";
import { concat, range, sum } from "../../core/arrays.js";
import { Migration } from "../migration.js";
import type { Levels } from "./levels.js";

export class Blocks {
  /** The first part of each block, and last k. */
  private constructor(readonly firsts: Int32Array) {}

  static one(k: number): Blocks {
    return new Blocks(Int32Array.of(0, k));
  }

  get count(): number {
    return this.firsts.length - 1;
  }

  /** Halves each block, as the engine does, until there are `wanted`. Also returns how often that was. */
  halved(wanted: number): [Blocks, rounds: number] {
    const { firsts, count } = this;
    if (count >= Math.min(wanted, firsts[count])) return [this, 0];
    const middles = firsts.subarray(1).map((end, b) => firsts[b] + ((end - firsts[b]) >> 1));
    const [finer, rounds] = new Blocks(Int32Array.from(new Set(concat(firsts, middles))).sort()).halved(wanted);
    return [finer, rounds + 1];
  }

  /** Adds up `dimensions` numbers for each part. */
  sums(ofParts: Float64Array, dimensions: number): Float64Array {
    return new Float64Array(this.count * dimensions).map((_, cell) => {
      const block = Math.floor(cell / dimensions);
      return sum(
        ofParts.subarray(0, this.firsts[block + 1] * dimensions),
        this.firsts[block] * dimensions + (cell % dimensions),
        dimensions,
      );
    });
  }

  /** A block leaves some of its slack to the bisections that are still to come. */
  limits(ofParts: Limits, totals: readonly number[]): Limits {
    const { firsts, count } = this;
    if (count === firsts[count]) return ofParts;
    const all = range(firsts[count]);
    const groups = Array.from({ length: count }, (_, b) => all.subarray(firsts[b], firsts[b + 1]));
    return limitGroups(groups, ofParts, totals, Math.log2(count) / Math.log2(firsts[count]));
  }
}

/** Takes each block to one rank, which bisects it `rounds` times. Takes and returns a block for each own vertex. */
export function splitBlocks(
  levels: Levels,
  parts: Int32Array,
  blocks: Blocks,
  ofParts: Limits,
  rounds: number,
): Int32Array {
  const { world, steps } = levels;
  const ranks = parts.map((block) => Math.floor((block * world.size) / blocks.count));
  const migration = Migration.adopt(world, ranks);
  const indices = migration.moveBack(range(migration.count));
  levels.regroup(
    new Int32Array(2 * parts.length).map((_, i) => (i % 2 === 0 ? ranks : indices)[i >> 1]),
    migration.count,
  );
  return levels.pop(steps.split(levels.carry(parts), blocks.firsts, concat(ofParts.min, ofParts.max), rounds)[0]);
}
