// What the leaves of a tree of cuts cover. Leaves are numbered from low to high, and regions include their borders.

import type { Box, Cut } from "../space/cuts.js";

export type Visit = (leaf: number) => void;

export interface Regions {
  /** Where a point lies on the scale of a cut's `position`. */
  keyOf(cut: Cut, point: ArrayLike<number>): number;
  /** The least box around what a leaf covers within the bounds. */
  boxOf(leaf: number): Box;
  /** Visits, once or more, each leaf that meets a box. The outer leaves reach beyond the bounds without end. */
  meeting(box: Box, visit: Visit): void;
  /** Visits, once or more, each leaf that touches a leaf within the bounds, and the leaf itself. */
  touching(leaf: number, visit: Visit): void;
}

/** A subtree: the index of its first cut, and its run of leaves. */
export interface Node {
  readonly cut: number;
  readonly first: number;
  readonly count: number;
}

export function rootOf(cuts: readonly Cut[]): Node {
  return { cut: 0, first: 0, count: cuts.length + 1 };
}

export function childOf(cuts: readonly Cut[], { cut, first, count }: Node, high: boolean): Node {
  const { lowLeaves } = cuts[cut];
  return high
    ? { cut: cut + lowLeaves, first: first + lowLeaves, count: count - lowLeaves }
    : { cut: cut + 1, first, count: lowLeaves };
}

/** Goes down from the root, to the high side wherever `isHigh` says so, and returns the leaf. */
export function descend(cuts: readonly Cut[], isHigh: (cut: Cut, firstHigh: number) => boolean): number {
  let [index, first] = [0, 0];
  for (let count = cuts.length + 1; count > 1; ) {
    const { lowLeaves } = cuts[index];
    const high = isHigh(cuts[index], first + lowLeaves);
    index += high ? lowLeaves : 1;
    first += high ? lowLeaves : 0;
    count = high ? count - lowLeaves : lowLeaves;
  }
  return first;
}

/** The least box around some boxes. */
export function hull(boxes: readonly Box[]): Box {
  return boxes.reduce((a, b) => ({
    min: a.min.map((least, axis) => Math.min(least, b.min[axis])),
    max: a.max.map((most, axis) => Math.max(most, b.max[axis])),
  }));
}
