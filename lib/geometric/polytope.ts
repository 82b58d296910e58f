// The dual simplex method, for a box and a few half-spaces. It starts at the best corner of the box, and while a
// constraint is broken there, trades it for one that holds the corner. Bland's rule keeps it from cycling.

import type { Box } from "../space/cuts.js";
import { dot } from "../space/directions.js";

/** The points whose product with `normal` is at most `limit`. */
export interface HalfSpace {
  readonly normal: readonly number[];
  readonly limit: number;
}

/** Each half-space is widened by this share of the numbers in it, so that rounding loses no point on its boundary. */
const MARGIN = 1e-13;
/** A smaller pivot is what rounding leaves of two parallel planes. */
const LEAST_PIVOT = 1e-11;

/** A variable that must be at least 0, as `value` plus `rates` times those that are held at 0. */
interface Row {
  id: number;
  value: number;
  readonly rates: Float64Array;
}

function substitute(row: Row, column: number, pivot: Row): void {
  const factor = row.rates[column];
  row.rates[column] = 0;
  row.value += factor * pivot.value;
  for (let j = 0; factor !== 0 && j < row.rates.length; j++) row.rates[j] += factor * pivot.rates[j];
}

/** The point of the polytope at which `sign` times a coordinate is least, or nothing if it is empty. */
export function lowestCorner(box: Box, sides: readonly HalfSpace[], axis: number, sign: 1 | -1): number[] | undefined {
  const size = box.min.length;
  // Variable a is the distance from `origin` along axis a.
  const origin = sign > 0 ? box.min : box.max;
  const reach = box.min.map((least, a) => Math.max(Math.abs(least), Math.abs(box.max[a])));
  const unit = (a: number, length: number): Float64Array => new Float64Array(size).fill(length, a, a + 1);
  const rows: Row[] = [
    ...box.min.map((least, a) => ({ value: box.max[a] - least, rates: unit(a, -1) })),
    ...sides.map(({ normal, limit }) => ({
      value: limit - dot(normal, origin) + MARGIN * dot(normal.map(Math.abs), reach),
      rates: Float64Array.from(normal, (entry) => -sign * entry),
    })),
  ].map((row, i) => ({ ...row, id: size + i }));
  const goal: Row = { id: -1, value: 0, rates: unit(axis, 1) };
  const held = box.min.map((_, a) => a);
  const slack = (MARGIN / 16) * Math.max(...reach);
  // What the pivots that were too small to take could still mend.
  const doubt = 2 * LEAST_PIVOT * size * Math.max(...box.max.map((most, a) => most - box.min[a]));

  // The bound on the steps guards against rounding. The corner that is then returned errs on the outside.
  for (let step = 0; step < 64 * rows.length; step++) {
    const [broken] = rows.filter(({ value }) => value < -slack).sort((a, b) => a.id - b.id);
    if (!broken) break;
    const price = (j: number): number => goal.rates[j] / broken.rates[j];
    const [column] = [...held.keys()]
      .filter((j) => broken.rates[j] > LEAST_PIVOT)
      .sort((i, j) => price(i) - price(j) || held[i] - held[j]);
    if (column === undefined) {
      if (broken.value < -doubt) return undefined;
      broken.value = 0;
      continue;
    }
    const rate = broken.rates[column];
    broken.rates[column] = -1;
    broken.value /= -rate;
    for (let j = 0; j < size; j++) broken.rates[j] /= -rate;
    [held[column], broken.id] = [broken.id, held[column]];
    for (const row of [goal, ...rows]) if (row !== broken) substitute(row, column, broken);
  }
  return origin.map((start, a) => start + sign * Math.max(rows.find(({ id }) => id === a)?.value ?? 0, 0));
}
