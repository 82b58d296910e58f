// The Hilbert curve, by the state machine of Hamilton ("Compact Hilbert Indices", 2006). A cell's orientation is the
// corner at which the curve enters it and the axis along which it leaves. It agrees to the bit with
// native/geometric/hilbert.cc.

import type { Box } from "./cuts.js";
import { longestAxis, radiusOf } from "./directions.js";

/** Keys, and the positions halfway between them, must be exact as doubles. */
const KEY_BITS = 52;

/** A cube of the grid, which the curve fills in one run. */
export interface Tile {
  /** Its least cell on each axis, and its side in cells. */
  readonly corner: readonly number[];
  readonly side: number;
  /** The keys of its first and its last cell. */
  readonly first: number;
  readonly last: number;
  readonly orientation: number;
}

/** For each orientation and corner: the orientation of that corner's tile, above its place among its siblings. */
function tabulate(dimension: number): Uint8Array {
  const corners = 1 << dimension;
  const gray = (place: number): number => place ^ (place >> 1);
  const trailingOnes = (bits: number): number => 31 - Math.clz32(~bits & (bits + 1));
  const steps = new Uint8Array(dimension * corners * corners);
  for (let orientation = 0; orientation < dimension * corners; orientation++) {
    const turn = ((orientation >> dimension) + 1) % dimension;
    const orient = (corner: number): number =>
      (((corner << turn) | (corner >> (dimension - turn))) ^ orientation) % corners;
    for (let place = 0; place < corners; place++) {
      const [entry, axis] = place === 0 ? [0, 0] : [gray((place - 1) & ~1), trailingOnes((place - 1) | 1)];
      const child = ((turn + axis) % dimension) * corners + orient(entry);
      steps[orientation * corners + orient(gray(place))] = child * corners + place;
    }
  }
  return steps;
}

/** The curve through a cube of 2 or 3 dimensions that has the least corner and the longest side of a box. */
export class HilbertCurve {
  readonly root: Tile;
  private readonly dimension: number;
  private readonly scale: number;
  private readonly steps: Uint8Array;
  private readonly cells: Int32Array;

  constructor(private readonly bounds: Box) {
    this.dimension = bounds.min.length;
    const side = 1 << Math.floor(KEY_BITS / this.dimension);
    const scale = side / radiusOf(bounds, longestAxis(bounds));
    this.root = { corner: bounds.min.map(() => 0), side, first: 0, last: side ** this.dimension - 1, orientation: 0 };
    this.scale = Number.isFinite(scale) ? scale : 0;
    this.steps = tabulate(this.dimension);
    this.cells = new Int32Array(this.dimension);
  }

  /** The cell of the grid that is nearest to a coordinate. */
  cellOf(coordinate: number, axis: number): number {
    const cell = Math.floor((coordinate / 2 - this.bounds.min[axis] / 2) * this.scale);
    return Math.min(Math.max(cell, 0), this.root.side - 1);
  }

  /** The coordinate at which a cell begins. */
  startOf(cell: number, axis: number): number {
    if (cell === 0) return this.bounds.min[axis];
    return 2 * (this.bounds.min[axis] / 2 + cell / this.scale);
  }

  /** The place of a point on the curve: a whole number below 2^52. */
  keyOf(point: ArrayLike<number>): number {
    const { dimension, steps, cells } = this;
    const corners = 1 << dimension;
    for (let axis = 0; axis < dimension; axis++) cells[axis] = this.cellOf(point[axis], axis);
    let key = 0;
    for (let level = 30 - Math.clz32(this.root.side), step = 0; level >= 0; level--) {
      let index = step & -corners;
      for (let axis = 0; axis < dimension; axis++) index |= ((cells[axis] >> level) & 1) << axis;
      step = steps[index];
      key = key * corners + (step & (corners - 1));
    }
    return key;
  }

  /** The tiles of half the side within one of more than one cell. */
  split(tile: Tile): Tile[] {
    const corners = 1 << this.dimension;
    const side = tile.side / 2;
    const size = (tile.last - tile.first + 1) / corners;
    return Array.from({ length: corners }, (_, bits) => {
      const step = this.steps[tile.orientation * corners + bits];
      const first = tile.first + (step % corners) * size;
      const corner = tile.corner.map((cell, axis) => cell + ((bits >> axis) & 1) * side);
      return { corner, side, first, last: first + size - 1, orientation: step >> this.dimension };
    });
  }
}
