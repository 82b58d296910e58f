// The directions across which points are cut. The files of native/geometric/ give the sources and the reasons.

import type { Box, Column } from "./cuts.js";

const POWER_STEPS = 128;
const LEAN = 1 / 1024;
const LEAST_CORRELATION = 0.05;
const SURVEYED = 4096;

/** All of a small cell, and an even sample of a large one. The cell has `size` points, and `ids` count from `first`. */
export function sampleOf(ids: Int32Array, size = ids.length, first = 0): Int32Array {
  const threshold = Math.floor((SURVEYED * 2 ** 32) / size);
  return size < 2 * SURVEYED ? ids : ids.filter((id) => Math.imul(first + id, 0x9e3779b9) >>> 0 < threshold);
}

export const suffices = (sampleSize: number): boolean => sampleSize >= SURVEYED / 2;

/** The points from which a cell takes its direction. */
export function survey(ids: Int32Array): Int32Array {
  const sample = sampleOf(ids);
  return suffices(sample.length) ? sample : ids;
}

export function boundingBox(axes: readonly Column[], ids: Int32Array): Box {
  const ranges = axes.map(({ values, stride }) => {
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < ids.length; i++) {
      least = Math.min(least, values[ids[i] * stride]);
      most = Math.max(most, values[ids[i] * stride]);
    }
    return [least, most];
  });
  return { min: ranges.map(([least]) => least), max: ranges.map(([, most]) => most) };
}

/** Half the extent along an axis, which unlike the whole cannot overflow. */
export function radiusOf({ min, max }: Box, axis: number): number {
  return max[axis] / 2 - min[axis] / 2;
}

export function longestAxis(box: Box): number {
  return box.min.reduce((longest, _, axis) => (radiusOf(box, axis) > radiusOf(box, longest) ? axis : longest), 0);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Writes the coordinates of a point to `point`, and returns that. */
export function fetchPoint(axes: readonly Column[], id: number, point: Float64Array): Float64Array {
  for (let a = 0; a < axes.length; a++) point[a] = axes[a].values[id * axes[a].stride];
  return point;
}

/** The sums of the points' offsets from `origin`, then those of the products of two offsets, and last their number. */
export function momentsOf(axes: readonly Column[], ids: Int32Array, origin: ArrayLike<number>): Float64Array {
  const size = axes.length;
  const [offset, moments] = [new Float64Array(size), new Float64Array(size + size * size + 1)];
  for (let i = 0; i < ids.length; i++) {
    fetchPoint(axes, ids[i], offset);
    for (let a = 0; a < size; a++) {
      offset[a] -= origin[a];
      moments[a] += offset[a];
      for (let b = 0; b <= a; b++) moments[(a + 1) * size + b] += offset[a] * offset[b];
    }
  }
  return moments.fill(ids.length, -1);
}

/** The covariance matrix, times the number of points. */
function scatterOf(moments: Float64Array, size: number): Float64Array[] {
  const [sums, count] = [moments.subarray(0, size), moments[moments.length - 1]];
  const centred = (a: number, b: number): number =>
    moments[(Math.max(a, b) + 1) * size + Math.min(a, b)] - (sums[a] * sums[b]) / count;
  const noise = (a: number, b: number): number =>
    LEAST_CORRELATION * Math.sqrt(centred(a, a)) * Math.sqrt(centred(b, b));
  return Array.from(sums, (_, a) => sums.map((_, b) => (Math.abs(centred(a, b)) < noise(a, b) ? 0 : centred(a, b))));
}

/** The unit vector along which points spread most, or that of the longest axis of their box if their moments tell nothing. */
export function axisOfMoments(moments: Float64Array, size: number, box: () => Box): number[] {
  const scatter = scatterOf(moments, size);
  const widest = scatter.reduce((best, row, a) => (row[a] > scatter[best][best] ? a : best), 0);
  const matrix = scatter.map((row) => row.map((entry) => entry / scatter[widest][widest]));
  let guess = scatter.map((_, a) => (a === widest ? 1 : LEAN / (a + 1)));
  for (let step = 0; step < POWER_STEPS; step++) {
    const image = matrix.map((row) => dot(row, guess));
    const norm = Math.sqrt(dot(image, image));
    guess = image.map((entry) => entry / norm);
  }
  if (guess.every(Number.isFinite) && guess.some((entry) => entry !== 0)) return guess;
  const longest = longestAxis(box());
  return scatter.map((_, a) => Number(a === longest));
}

export function principalAxis(axes: readonly Column[], ids: Int32Array): number[] {
  const origin = fetchPoint(axes, ids[0], new Float64Array(axes.length));
  return axisOfMoments(momentsOf(axes, ids, origin), axes.length, () => boundingBox(axes, ids));
}
