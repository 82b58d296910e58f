// Parts on another number of ranks.

import { type Rows, range, rowOf } from "../core/arrays.js";
import { checkInteger } from "../core/checks.js";

/** Where parts live. A rank holds whole parts, or a share of one. */
export interface RankMap {
  /** The number of ranks. */
  readonly numRanks: number;
  /** The rank of each item. The ranks of one part get equal numbers of its items, give or take one. */
  readonly ranks: Int32Array;
  /** The parts that a rank holds, or has a share of. */
  partsOf(rank: number): Int32Array;
  /** The ranks that hold a part. */
  ranksOf(part: number): Int32Array;
}

/** Of `others` that lie evenly beside `count` things, those that go with thing `i`. */
function partnersOf(i: number, count: number, others: number): Int32Array {
  const scaled = (at: number, bias: number): number =>
    Number((BigInt(at) * BigInt(others) + BigInt(bias)) / BigInt(count));
  if (others <= count) return Int32Array.of(scaled(i, 0));
  const first = scaled(i, count - 1);
  return range(scaled(i + 1, count - 1) - first).map((step) => first + step);
}

/** @internal */
export function rankMapOf(members: Rows, numRanks: number): RankMap {
  const k = members.offsets.length - 1;
  const ranks = new Int32Array(members.entries.length).fill(-1);
  for (let part = 0; part < k; part++) {
    const [items, hosts] = [rowOf(members, part), partnersOf(part, k, numRanks)];
    for (const [i, item] of items.entries()) ranks[item] = hosts[Math.floor((i * hosts.length) / items.length)];
  }
  return {
    numRanks,
    ranks,
    partsOf: (rank) => partnersOf(checkInteger("rank", rank, 0, numRanks - 1), numRanks, k),
    ranksOf: (part) => partnersOf(checkInteger("part", part, 0, k - 1), k, numRanks),
  };
}
