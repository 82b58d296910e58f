import type { Limits } from "../shares.js";
import type { Level } from "./level.js";

/** More than one move can change the rest of the violation, so that filling an empty part always pays. */
const EMPTY_PENALTY = 1024;

/** The weights of the parts, set against their limits. */
export class Loads {
  readonly k: number;
  readonly sizes: Int32Array;
  private readonly loads: Float64Array;
  private readonly scales: number[];
  /** Whole numbers, so that they return to exactly 0. */
  private readonly excess: number[];
  private empty: number;

  constructor(
    private readonly level: Level,
    readonly limits: Limits,
    parts: Int32Array,
  ) {
    this.k = this.empty = limits.max.length / level.dimensions;
    this.sizes = new Int32Array(this.k);
    this.loads = new Float64Array(limits.max.length);
    this.scales = level.totals.map((total) => 1 / (total || 1));
    this.excess = level.totals.map(() => 0);
    parts.forEach((part, v) => {
      if (part < 0) return;
      for (let d = 0; d < level.dimensions; d++)
        this.loads[part * level.dimensions + d] += level.weights[v * level.dimensions + d];
      if (this.sizes[part]++ === 0) this.empty--;
    });
    this.loads.forEach((_, cell) => {
      this.excess[cell % level.dimensions] += this.excessAt(cell);
    });
  }

  /** The weight beyond the limits as a share of the total, plus a large amount for each empty part. 0 when feasible. */
  get violation(): number {
    let violation = EMPTY_PENALTY * this.empty;
    for (let d = 0; d < this.scales.length; d++) violation += this.scales[d] * this.excess[d];
    return violation;
  }

  /** The limits, with no least load above the present one. */
  lowered(): Limits {
    return { max: this.limits.max, min: this.limits.min.map((least, cell) => Math.min(least, this.loads[cell])) };
  }

  /** The limits, with no greatest load below the present one. The least loads shrink with what that leaves to share. */
  raised(): Limits {
    const { max, min } = this.limits;
    const left = this.scales.map(() => 1);
    this.loads.forEach((load, cell) => {
      left[cell % left.length] -= this.scales[cell % left.length] * Math.max(load - max[cell], 0);
    });
    return {
      max: max.map((most, cell) => Math.max(most, this.loads[cell])),
      min: min.map((least, cell) => Math.max(Math.floor(least * left[cell % left.length]), 0)),
    };
  }

  /** The weights of a vertex as one number. */
  mass(v: number): number {
    return this.scales.reduce((sum, scale, d) => sum + scale * this.level.weights[v * this.scales.length + d], 0);
  }

  /** What a part can still take, on the scale of `mass`. */
  room(part: number): number {
    const first = part * this.scales.length;
    return this.scales.reduce((sum, scale, d) => sum + scale * (this.limits.max[first + d] - this.loads[first + d]), 0);
  }

  /** The weight of one part beyond its limits, on the scale of `mass`. */
  violationOf(part: number): number {
    return this.scales.reduce((sum, scale, d) => sum + scale * this.excessAt(part * this.scales.length + d), 0);
  }

  overloaded(part: number): boolean {
    return this.scales.some(
      (_, d) => this.loads[part * this.scales.length + d] > this.limits.max[part * this.scales.length + d],
    );
  }

  needy(part: number): boolean {
    const first = part * this.scales.length;
    return this.sizes[part] === 0 || this.scales.some((_, d) => this.loads[first + d] < this.limits.min[first + d]);
  }

  /** Whether a move breaks no limit. `from` may be -1. */
  fits(v: number, from: number, to: number): boolean {
    const { dimensions, weights } = this.level;
    for (let d = 0; d < dimensions; d++) {
      const weight = weights[v * dimensions + d];
      if (weight > 0 && this.loads[to * dimensions + d] + weight > this.limits.max[to * dimensions + d]) return false;
      if (
        weight > 0 &&
        from >= 0 &&
        this.loads[from * dimensions + d] - weight < this.limits.min[from * dimensions + d]
      )
        return false;
    }
    return from < 0 || this.sizes[from] > 1;
  }

  /** By how much a move would lower the violation. */
  relief(v: number, from: number, to: number): number {
    const before = this.violation;
    this.move(v, from, to);
    const after = this.violation;
    this.move(v, to, from);
    return before - after;
  }

  /** Whether a move would make the rooms of the two parts more alike, by their sum of squares. */
  levels(v: number, from: number, to: number): boolean {
    const { dimensions, weights } = this.level;
    const roomAt = (cell: number): number => this.limits.max[cell] - this.loads[cell];
    const gain = this.scales.reduce((sum, scale, d) => {
      const weight = weights[v * dimensions + d];
      return sum + scale * scale * weight * (roomAt(to * dimensions + d) - roomAt(from * dimensions + d) - weight);
    }, 0);
    return gain > 0 && this.sizes[from] > 1;
  }

  /** `from` may be -1. */
  move(v: number, from: number, to: number): void {
    if (from >= 0) this.add(v, from, -1);
    this.add(v, to, 1);
  }

  private add(v: number, part: number, sign: number): void {
    const { dimensions, weights } = this.level;
    for (let d = 0; d < dimensions; d++) {
      const cell = part * dimensions + d;
      this.excess[d] -= this.excessAt(cell);
      this.loads[cell] += sign * weights[v * dimensions + d];
      this.excess[d] += this.excessAt(cell);
    }
    if (this.sizes[part] === 0) this.empty--;
    this.sizes[part] += sign;
    if (this.sizes[part] === 0) this.empty++;
  }

  private excessAt(cell: number): number {
    return Math.max(this.loads[cell] - this.limits.max[cell], this.limits.min[cell] - this.loads[cell], 0);
  }
}
