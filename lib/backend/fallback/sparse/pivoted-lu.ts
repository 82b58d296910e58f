// LU of a real matrix with threshold partial pivoting, one row at a time. A row subtracts the finished rows of U that it
// meets, the earliest first. Row k of U has a 1 in the column of its pivot, and nothing in those of the pivots before.

import { List } from "../../../core/arrays.js";
import { Heap } from "../../../core/heap.js";

/** The diagonal stays the pivot if it has this share of the largest entry, because the order was chosen for it. */
const THRESHOLD = 0.001;

class Half {
  readonly offsets = [0];
  readonly indices = new List(Int32Array);
  readonly values = new List(Float64Array);

  push(index: number, value: number): void {
    if (value === 0) return;
    this.indices.push(index);
    this.values.push(value);
  }

  dot(row: number, x: Float64Array): number {
    const [indices, values] = [this.indices.data, this.values.data];
    let sum = 0;
    for (let k = this.offsets[row]; k < this.offsets[row + 1]; k++) sum += values[k] * x[indices[k]];
    return sum;
  }
}

export class PivotedLu {
  private readonly lower = new Half();
  private readonly upper = new Half();
  private readonly pivots: number[] = [];
  private readonly pivotColumns: number[] = [];
  /** The row whose pivot each column is, or -1. */
  private readonly steps: Int32Array;
  private readonly heldIn: Int32Array;
  private readonly work: Float64Array;
  private readonly pending: Heap;

  constructor(size: number) {
    [this.steps, this.heldIn] = [0, 1].map(() => new Int32Array(size).fill(-1));
    this.work = new Float64Array(size);
    this.pending = new Heap(size);
  }

  get entries(): number {
    return this.lower.values.length + this.upper.values.length + this.pivots.length;
  }

  /** Takes the next row. Returns false if it is a combination of those before. */
  addRow(columns: Int32Array, values: Float64Array, diagonal: number): boolean {
    const { lower, upper, steps, heldIn, work, pending } = this;
    const row = this.pivots.length;
    const free: number[] = [];
    const hold = (column: number, value: number): void => {
      [heldIn[column], work[column]] = [row, value];
      if (steps[column] < 0) free.push(column);
      else pending.set(steps[column], -steps[column]);
    };
    for (const [k, column] of columns.entries()) hold(column, values[k]);
    while (pending.size > 0) {
      const step = pending.pop();
      const [factor, indices, entries] = [work[this.pivotColumns[step]], upper.indices.data, upper.values.data];
      lower.push(step, factor);
      for (let k = upper.offsets[step], end = upper.offsets[step + 1]; k < end; k++) {
        if (heldIn[indices[k]] !== row) hold(indices[k], 0);
        work[indices[k]] -= factor * entries[k];
      }
    }
    const sizeOf = (column: number): number => Math.abs(work[column]) / (column === diagonal ? THRESHOLD : 1);
    const best = free.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a), free[0]);
    if (!(sizeOf(best) > 0)) return false;
    for (const column of free) if (column !== best) upper.push(column, work[column] / work[best]);
    for (const half of [lower, upper]) half.offsets.push(half.values.length);
    this.pivots.push(work[best]);
    this.pivotColumns.push(best);
    steps[best] = row;
    return true;
  }

  /** `b`, which is overwritten, is in the order in which the rows were added. */
  solve(b: Float64Array): Float64Array {
    const x = new Float64Array(b.length);
    for (let row = 0; row < b.length; row++) b[row] = (b[row] - this.lower.dot(row, b)) / this.pivots[row];
    for (let row = b.length - 1; row >= 0; row--) x[this.pivotColumns[row]] = b[row] - this.upper.dot(row, x);
    return x;
  }
}
