// Shares out the room and the excess of each part between the ranks, so that each can move vertices without asking.
//
// An amount is cut in proportion to some claim of each rank. A rank knows the claims before its own and their total, and
// so finds both ends of its share, and the shares add up exactly.

import type { Limits } from "../../backend/shares.js";
import { stir } from "../ids.js";

/** The terms of `RankSteps.tally`: this rank's, and their sums over the ranks before it and over all. */
export interface Sums {
  readonly own: Float64Array;
  readonly before: Float64Array;
  readonly total: Float64Array;
}

/** A rank's stretch of the way from 0 to 1. */
type Stretch = readonly [begin: number, end: number];

export interface Allotment {
  readonly limits: Limits;
  readonly k: number;
  /** For each dimension, the size of the lots in which weight is shared out. A smaller share would be of no use. */
  readonly lots: readonly number[];
  /** This rank's stretch of the vertices. */
  readonly stretch: Stretch;
  readonly seed: number;
}

function stretchOf({ own, before, total }: Sums, at: number): Stretch | undefined {
  return total[at] > 0 ? [before[at] / total[at], (before[at] + own[at]) / total[at]] : undefined;
}

/** The part of `amount` before the point `at`, in whole lots. `shift`, from 0 to 1, says who gets the odd ones. */
function cutAt(amount: number, at: number, lot: number, shift: number): number {
  return at >= 1 ? amount : Math.min(amount, lot * Math.floor((amount * at) / lot + shift));
}

/**
 * The argument of `RankSteps.confine`. A part's room goes to the ranks whose vertices want to enter it, and its excess to
 * those that have its boundary. That keeps the cut low, but may leave a rank with more excess than room. With `isUrgent`,
 * each rank gets room for all its excess, in whichever parts.
 */
export function quotasOf(sums: Sums, { limits, k, lots, stretch, seed }: Allotment, isUrgent: boolean): Float64Array {
  const { total } = sums;
  const [cells, dimensions] = [limits.max.length, lots.length];
  const quotas = new Float64Array(2 * cells + k);
  // The excess of all ranks before this one, of this one too, and of all, as numbers of lots.
  const excess = [0, 0, 0];
  for (let part = 0; part < k; part++) {
    const shift = (stir(seed, part) >>> 0) / 2 ** 32;
    const shareOf = (amount: number, [begin, end]: Stretch, lot: number): number =>
      cutAt(amount, end, lot, shift) - cutAt(amount, begin, lot, shift);
    const members = stretchOf(sums, cells + part);
    const takers = stretchOf(sums, cells + 2 * k + part) ?? stretch;
    for (let d = 0, cell = part * dimensions; d < dimensions; d++, cell++) {
      const givers = (isUrgent ? undefined : stretchOf(sums, cells + k + part)) ?? stretchOf(sums, cell) ?? stretch;
      const [room, surplus] = [limits.max[cell] - total[cell], total[cell] - limits.min[cell]];
      quotas[cell] = room >= 0 ? shareOf(room, takers, lots[d]) : -shareOf(-room, givers, lots[d]);
      quotas[cells + cell] = surplus >= 0 ? shareOf(surplus, givers, lots[d]) : -shareOf(-surplus, takers, lots[d]);
      quotas[cells + cell] =
        isUrgent || room < 0 ? Math.max(quotas[cells + cell], -quotas[cell], 0) : quotas[cells + cell];
      if (room < 0)
        [...givers, 1].forEach((at, i) => {
          excess[i] += cutAt(-room, at, lots[d], shift) / lots[d];
        });
    }
    // A rank sees one vertex more than it may take away. One rank sees an empty part as empty, and fills it.
    quotas[2 * cells + part] = members
      ? Math.min(1 + shareOf(total[cells + part] - 1, members, 1), 2 ** 30)
      : 1 - shareOf(1, stretch, 1);
  }
  if (isUrgent && excess[2] > 0) shareRoom(quotas, total, limits, lots, [excess[0] / excess[2], excess[1] / excess[2]]);
  return quotas;
}

/**
 * With one weight, the rooms of all parts are laid end to end, and a rank gets a stretch of them. With several, a vertex needs
 * room for each in the same part, so a rank gets that stretch of every room.
 */
function shareRoom(
  quotas: Float64Array,
  loads: Float64Array,
  { max }: Limits,
  lots: readonly number[],
  stretch: Stretch,
): void {
  const rooms = max.map((limit, cell) => Math.max(limit - loads[cell], 0));
  const all = rooms.reduce((a, b) => a + b);
  const [begin, end] = stretch.map((at) => Math.round(at * all));
  for (let cell = 0, passed = 0; cell < rooms.length; passed += rooms[cell++]) {
    if (loads[cell] > max[cell]) continue;
    const [from, to] = stretch.map((at) => Math.round(at * rooms[cell]));
    quotas[cell] =
      lots.length > 1 ? to - from : Math.max(Math.min(end, passed + rooms[cell]) - Math.max(begin, passed), 0);
  }
}
