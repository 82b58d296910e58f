// Finds the entries of a matrix in any layout. Several ranks may keep a term of one entry, so the owner of a row has a slot
// for each entry in it: first those of its interior, and then those that only boundaries hold. A plan leads between the slots
// and the boundaries. A change adds the terms up in the slots, is made there, and hands each sum to the first of its keepers.

import { KerfError } from "../../core/errors.js";
import { find } from "../../sparse/csr.js";
import { KeyTable } from "../ids.js";
import { Migration } from "../migration.js";
import { ExchangePlan } from "../plan.js";
import type { Blocks } from "./blocks.js";
import { type Entries, movePositions, type Positions } from "./entries.js";

export class Directory {
  /** How many slots this rank has. */
  readonly count: number;
  /** The slots after the interior's, by the place of the row, and the owner and the place of the column. */
  private readonly table = new KeyTable(3);
  private readonly plan: ExchangePlan;
  /** For each entry of the boundary, whether it takes the sum of its slot. */
  private readonly isFirst: Uint8Array;

  constructor(private readonly blocks: Blocks) {
    const { world } = blocks.rows;
    const boundary = blocks.boundaryEntries();
    const { post, slots } = this.lookUp(boundary, "add");
    this.count = blocks.interior.numEntries + this.table.size;
    const isKept = new Uint8Array(this.count).fill(1, 0, blocks.interior.numEntries);
    const isFirst = new Uint8Array(slots.length);
    for (let i = 0; i < slots.length; i++) {
      isFirst[i] = 1 - isKept[slots[i]];
      isKept[slots[i]] = 1;
    }
    this.isFirst = post.moveBack(isFirst);
    this.plan = ExchangePlan.adopt(world, this.count, { ranks: boundary.rows.ranks, places: post.moveBack(slots) });
  }

  /** The value of each slot. */
  sums(): Float64Array {
    const { interior, boundary, width } = this.blocks;
    const sums = new Float64Array(this.count * width);
    sums.set(interior.values);
    return this.plan.scatter(boundary.values, sums, "sum", width);
  }

  /** Values for the two blocks, in which each sum stands once. */
  handOut(sums: Float64Array): [interior: Float64Array, boundary: Float64Array] {
    const { interior, boundary, width } = this.blocks;
    const copies = this.plan.gather(sums, new Float64Array(boundary.values.length), width);
    for (let i = 0; i < this.isFirst.length; i++) if (!this.isFirst[i]) copies.fill(0, i * width, (i + 1) * width);
    return [sums.subarray(0, interior.values.length), copies];
  }

  /** Entries outside the pattern are 0. */
  read(positions: Positions): Float64Array {
    const { width } = this.blocks;
    const [{ post, slots }, sums] = [this.lookUp(positions, "find"), this.sums()];
    const found = new Float64Array(slots.length * width);
    for (let i = 0; i < slots.length; i++) {
      for (let part = 0; part < width && slots[i] >= 0; part++) found[i * width + part] = sums[slots[i] * width + part];
    }
    return post.moveBack(found, width);
  }

  /**
   * Checks a change on all ranks, and returns the function that makes it. Outside the pattern, anything but 0 is an error,
   * for which `nameOf` gives the global ids of an entry.
   */
  prepare(entries: Entries, nameOf: (entry: number) => string): (how: "set" | "add") => void {
    const { rows, interior, boundary, width } = this.blocks;
    const { post, slots } = this.lookUp(entries, "find");
    const values = post.move(entries.values, width);
    const isRefused = new Uint8Array(slots.length);
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < 0) isRefused[i] = Number(values[i * width] !== 0 || values[(i + 1) * width - 1] !== 0);
    }
    if (rows.world.allReduce(Number(isRefused.includes(1)), "max") > 0) {
      const first = post.moveBack(isRefused).indexOf(1);
      rows.world.together(() => {
        if (first >= 0) throw new KerfError("INVALID_ARGUMENT", `the pattern has no entry at (${nameOf(first)})`);
      });
    }
    return (how) => {
      const sums = this.sums();
      for (let i = 0; i < slots.length; i++) {
        for (let part = 0, at = slots[i] * width; part < width && at >= 0; part++, at++)
          sums[at] = how === "add" ? sums[at] + values[i * width + part] : values[i * width + part];
      }
      const handed = this.handOut(sums);
      for (const [b, block] of [interior, boundary].entries()) {
        block.values.set(handed[b]);
        block.refresh();
      }
    };
  }

  /** Takes positions to the owners of their rows, and finds the slot of each that arrives here, or -1. */
  private lookUp(positions: Positions, verb: "find" | "add"): { post: Migration; slots: Int32Array } {
    const { interior, rows: map } = this.blocks;
    const { csr } = interior.copies.entries;
    const post = Migration.adopt(map.world, positions.rows.ranks);
    const { rows, columns } = movePositions(post, positions);
    const key = new Int32Array(3);
    const slots = rows.places.map((row, i) => {
      const place = columns.ranks[i] === map.world.rank ? find(csr, row, columns.places[i]) : -1;
      if (place >= 0) return place;
      key[0] = row;
      key[1] = columns.ranks[i];
      key[2] = columns.places[i];
      const number = this.table[verb](key, 0);
      return number < 0 ? -1 : interior.numEntries + number;
    });
    return { post, slots };
  }
}
