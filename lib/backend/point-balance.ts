// Puts weights and limits into the one weight and the one share for each part that a cut can balance. The
// fallback and the ranks need this. native/request/points.cc has its own.

import { sum } from "../core/arrays.js";
import type { Allowance, Totals } from "./request.js";

/** For each run of `totals.length` values, the sum of their fractions of the totals. */
function blend(values: Float64Array, totals: Float64Array): Float64Array {
  if (totals.length === 1) return values;
  const blended = new Float64Array(values.length / totals.length);
  totals.forEach((total, d) => {
    for (let i = 0; total > 0 && i < blended.length; i++) blended[i] += values[i * totals.length + d] / total;
  });
  return blended;
}

/** Whole numbers that sum to `total`, each of them its share rounded down or up. */
function apportion(shares: Float64Array, total: number): Float64Array {
  const whole = sum(shares);
  let [before, given] = [0, 0];
  return shares.map((share) => {
    before += share;
    const size = Math.round((before / whole) * total) - given;
    given += size;
    return size;
  });
}

export interface PointBalance {
  /** One for each point, or absent when all are 1. */
  readonly weights?: Float64Array;
  /** The share of the weight that each part should have, on any scale, or absent when all are equal. */
  readonly shares?: Float64Array;
}

export function balanceOf(items: Totals, given: Float64Array | undefined, rules: Allowance): PointBalance {
  const { dimensions, totals, whole } = items;
  const weights = given && blend(given, totals);
  if (rules.interchangeable) return { weights };
  const isCapped = rules.source === "capacities";
  const room = isCapped ? rules.max.map((most, i) => (whole[i % dimensions] ? Math.floor(most) : most)) : rules.fair;
  const shares = blend(
    room,
    totals.map((total, d) => total && sum(room, d, dimensions)),
  );
  // Rounding once, and not at every cut, keeps each part within one point of its share.
  return { weights, shares: weights ? shares : apportion(shares, items.numVertices) };
}
