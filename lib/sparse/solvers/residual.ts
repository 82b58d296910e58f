// How well x solves A x = b. A few huge rows, such as those that hold boundary values by a penalty, can make ‖b - A x‖ / ‖b‖
// tiny while all other equations are ignored. So the same ratio is also taken with each row divided by its size.

import type { Csr } from "../../backend/sparse.js";
import { ONE, real } from "../../core/complex.js";
import { map, whole } from "../blas.js";
import { widthOf } from "../numbers.js";
import type { System } from "./system.js";

/** The balanced residual may be this many times the tolerance. So it never decides if the rows are of similar size. */
const SLACK = 10;

export interface Residual {
  readonly plain: number;
  /** With each row divided by its size. */
  readonly balanced: number;
}

export const isWithin = ({ plain, balanced }: Residual, tolerance: number): boolean =>
  plain <= tolerance && balanced <= SLACK * tolerance;

/** The largest real or imaginary part in each row. */
export function rowSizesOf({ rows, offsets, values, complex }: Csr): Float64Array {
  const [sizes, width] = [new Float64Array(rows), widthOf(complex)];
  for (let row = 0; row < rows; row++) {
    let size = 0;
    for (let at = offsets[row] * width, end = offsets[row + 1] * width; at < end; at++)
      size = Math.max(size, Math.abs(values[at]));
    sizes[row] = size;
  }
  return sizes;
}

export class Residuals {
  /** `‖b‖` */
  readonly size: number;
  /** `b - A x` for the last x. */
  readonly r: Float64Array;
  private readonly weighting?: { weights: Float64Array; spare: Float64Array };
  private readonly balancedSize: number;

  constructor(
    private readonly system: System,
    private readonly b: Float64Array,
  ) {
    const { rowSizes, complex } = system.operator;
    this.size = system.norm(b);
    this.r = new Float64Array(b.length);
    if (rowSizes) {
      // No x changes the residual of an empty row, so it is measured against its own entry of b.
      const weights = new Float64Array(b.length);
      for (let at = 0; at < b.length; at++) {
        const size = rowSizes[complex ? at >> 1 : at];
        weights[at] = size > 0 || b[at] !== 0 ? Math.min(1 / (size || Math.abs(b[at])), Number.MAX_VALUE) : 0;
      }
      this.weighting = { weights, spare: new Float64Array(b.length) };
    }
    this.balancedSize = this.balancedNorm(b);
  }

  of(x: Float64Array): Residual {
    const { system, r, size, balancedSize } = this;
    system.operator.multiply(x, r);
    system.update(r, ONE, this.b, real(-1));
    const plain = system.norm(r) / size;
    return {
      plain,
      balanced: balancedSize > 0 && balancedSize < Infinity ? this.balancedNorm(r) / balancedSize : plain,
    };
  }

  private balancedNorm(vector: Float64Array): number {
    if (!this.weighting) return 0;
    const { weights, spare } = this.weighting;
    map("product", whole(spare), whole(weights), whole(vector), 1, 0, 0);
    return this.system.norm(spare);
  }
}
