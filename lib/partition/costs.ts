// Fits costs of any range into the engines' 32 bits. native/request/costs.cc does the same for C.
//
// Dividing all costs by one unit would round the light ones to 1 beside a few huge ones. Two things prevent that.
// - Costs often come in tiers with wide gaps between them, such as real weights and a mark for "never cut". Then the gaps
//   are narrowed, as little as will do. Ratios within a tier stay exact, and a tier stays far above the one below.
// - That may not be enough, as when costs spread over many orders of magnitude without a gap. If most of the cut then
//   consists of blurred costs, the search has settled the heavy ones. Those that it cut become free, and the others are
//   capped, which frees the bits for another search.

import { nativeOctaves } from "../backend/measures.js";
import { MAX_TOTAL_COST } from "../backend/problem.js";
import { greatest } from "../core/arrays.js";
import type { Input } from "./input.js";

/** The rows that tell whether a cut is blurred. */
const SAMPLE = 2 ** 15;
const OCTAVES = 2048;
/** Tiers are more than this many powers of two apart, and are brought no closer. */
const LEAST_GAP = 9;

interface Tier {
  /** The first. */
  readonly octave: number;
  /** From the last octave of the tier before. */
  readonly gap: number;
  count: number;
  /** A bound on the sum. */
  mass: number;
}

const bits = new DataView(new ArrayBuffer(8));

/** The binary exponent, biased as in a double. */
function octaveOf(cost: number): number {
  bits.setFloat64(0, cost);
  return (bits.getUint16(0) >> 4) & (OCTAVES - 1);
}

export function countOctaves(costs: Float64Array): Float64Array {
  const native = nativeOctaves(costs);
  if (native) return native;
  const counts = new Float64Array(OCTAVES);
  for (let i = 0; i < costs.length; i++) if (costs[i] > 0) counts[octaveOf(costs[i])]++;
  return counts;
}

/** Divides by a power of two, which may itself be too large for a double. */
function shifted(value: number, shift: number): number {
  return value / 2 ** (shift >> 1) / 2 ** (shift - (shift >> 1));
}

function findTiers(counts: Float64Array): Tier[] {
  const tiers: Tier[] = [];
  for (let octave = 0, last = 0; octave < OCTAVES; octave++) {
    if (counts[octave] === 0) continue;
    if (tiers.length === 0 || octave - last > LEAST_GAP)
      tiers.push({ octave, gap: tiers.length === 0 ? 0 : octave - last, count: 0, mass: 0 });
    tiers[tiers.length - 1].count += counts[octave];
    tiers[tiers.length - 1].mass += shifted(counts[octave], 1022 - octave);
    last = octave;
  }
  return tiers;
}

/** Where each tier but the lightest begins, in rising order. */
export function heavyTiers(costs: Float64Array): number[] {
  return findTiers(countOctaves(costs))
    .slice(1)
    .map(({ octave }) => shifted(1, 1023 - octave));
}

/**
 * Costs whose lightest tier keeps its meaning if all must sum to `budget`. That tier is unchanged, and if nothing else
 * changes the array itself comes back. `octaves` may count the costs of other ranks too.
 */
export function narrowGaps(
  costs: Float64Array,
  budget: number,
  whole: boolean,
  octaves = countOctaves(costs),
): Float64Array {
  const tiers = findTiers(octaves);
  if (tiers.length < 2) return costs;
  const [lightest, shifts] = [tiers[0], new Int32Array(OCTAVES)];
  const widest = greatest(tiers.map((tier) => tier.gap));
  let gap = widest;
  for (; ; gap--) {
    let [total, shift] = [0, 0];
    for (const tier of tiers) {
      shift += Math.max(tier.gap - gap, 0);
      total += shifted(tier.mass, shift);
      shifts.fill(shift, tier.octave);
    }
    // A mean light cost gets up to 8 bits, but fewer where they would take the last bits from the gaps.
    const unit = Math.max(shifted(lightest.mass / lightest.count, Math.min(gap - 4, 8)), whole ? 1 : 0);
    if (gap === LEAST_GAP || total <= Math.max(unit * budget, 2 * lightest.mass)) break;
  }
  if (gap === widest) return costs;
  const narrowed = costs.slice();
  for (let i = 0; i < costs.length; i++) {
    const shift = shifts[octaveOf(costs[i])];
    if (shift > 0) narrowed[i] = shifted(costs[i], shift);
  }
  return narrowed;
}

/** Calls `visit` with the place of the cost of each cut edge or net, in every `step`th row. */
function forEachCut(
  { kind, offsets, entries }: Input,
  parts: Int32Array,
  step: number,
  visit: (place: number) => void,
): void {
  for (let row = 0; row + 1 < offsets.length; row += step) {
    const own = parts[kind === "graph" ? row : entries[offsets[row]]];
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      if (parts[entries[i]] === own) continue;
      visit(kind === "graph" ? i : row);
      if (kind !== "graph") break;
    }
  }
}

/** Costs for another search, if rounding to `unit` blurred most of those that `parts` cuts. */
export function sharpen(input: Input, costs: Float64Array, parts: Int32Array, unit: number): Float64Array | undefined {
  let [count, blurred, sum] = [0, 0, 0];
  forEachCut(input, parts, 1 + Math.floor(input.offsets.length / SAMPLE), (place) => {
    count += Number(costs[place] > 0);
    if (costs[place] === 0 || costs[place] >= 2 * unit) return;
    blurred++;
    sum += costs[place];
  });
  if (2 * blurred <= count) return undefined;
  // The ceiling is as high as it can be while the mean blurred cost gets some 64 steps.
  const heavy = (64 * sum) / blurred;
  const heavyCount = costs.reduce((total, cost) => total + Number(cost > heavy), 1);
  const ceiling = heavy * Math.max(MAX_TOTAL_COST / 4096 / heavyCount, 1);
  const capped = costs.map((cost) => Math.min(cost, ceiling));
  forEachCut(input, parts, 1, (place) => {
    if (costs[place] > ceiling) capped[place] = 0;
  });
  return capped;
}
