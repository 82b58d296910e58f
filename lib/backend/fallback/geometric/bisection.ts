// Splits points at a weighted quantile of their keys, by quickselect.

import type { Column, Cut, PointMethod, Quota } from "../../../space/cuts.js";
import type { PointBalance } from "../../point-balance.js";

/** 1 <= k <= numPoints. All is checked, but for whether the coordinates are finite. */
export interface PointProblem extends PointBalance {
  readonly numPoints: number;
  readonly axes: readonly Column[];
  readonly method: PointMethod;
  readonly k: number;
}

/** Some points and their keys, which are rearranged together. They are ordered by key, coordinates and id. */
export class Run {
  constructor(
    readonly ids: Int32Array,
    readonly keys: Float64Array,
    private readonly axes: readonly Column[],
  ) {}

  precedes(i: number, j: number): boolean {
    const { ids, keys } = this;
    if (keys[i] !== keys[j]) return keys[i] < keys[j];
    for (const { values, stride } of this.axes) {
      const difference = values[ids[i] * stride] - values[ids[j] * stride];
      if (difference !== 0) return difference < 0;
    }
    return ids[i] < ids[j];
  }

  /** Splits the places from `begin` up to `end` around the entry at `chosen`, and returns where that ends up. */
  splitAround(chosen: number, begin: number, end: number): number {
    this.swap(chosen, end - 1);
    let next = begin;
    for (let i = begin; i < end - 1; i++) {
      if (this.precedes(i, end - 1)) this.swap(i, next++);
    }
    this.swap(next, end - 1);
    return next;
  }

  private swap(i: number, j: number): void {
    const { ids, keys } = this;
    const id = ids[i];
    const key = keys[i];
    ids[i] = ids[j];
    keys[i] = keys[j];
    ids[j] = id;
    keys[j] = key;
  }
}

/** Moves the points of the low side to the front, and returns their number. */
export function bisect({ weights }: PointProblem, run: Run, { fraction, fewest, most }: Quota): number {
  const { ids } = run;
  const weigh = (begin: number, end: number): number => {
    let total = 0;
    for (let i = begin; weights && i < end; i++) total += weights[ids[i]];
    return total;
  };
  const measure = weigh(0, ids.length) > 0 ? weigh : (begin: number, end: number): number => end - begin;
  const target = fraction * measure(0, ids.length);
  const isMet = (count: number, load: number): boolean => count >= most || (count >= fewest && load >= target);
  let [begin, end, load] = [0, ids.length, 0];
  for (let random = 1; begin < end; ) {
    random = (random * 48271) % 2147483647;
    const pivot = run.splitAround(begin + (random % (end - begin)), begin, end);
    const without = load + measure(begin, pivot);
    const including = without + measure(pivot, pivot + 1);
    if (isMet(pivot, without)) end = pivot;
    else if (!isMet(pivot + 1, including)) [begin, load] = [pivot + 1, including];
    else return pivot >= fewest && target - without < including - target ? pivot : pivot + 1;
  }
  return begin;
}

/** Where the cut lies, once the first `low` points are those of its low side. */
export function placeCut({ axes }: PointProblem, run: Run, low: number): Pick<Cut, "position" | "pivot"> {
  const { ids, keys } = run;
  let [below, first] = [-Infinity, low];
  for (let i = 0; i < low; i++) below = Math.max(below, keys[i]);
  for (let i = low + 1; i < ids.length; i++) first = run.precedes(i, first) ? i : first;
  const halfway = below / 2 + keys[first] / 2;
  const position = halfway > below ? halfway : keys[first];
  if (below < keys[first]) return { position };
  return { position, pivot: axes.map(({ values, stride }) => values[ids[first] * stride]) };
}
