// What the Krylov methods know of a linear system. They see the matrix only through its product, and take every sum over
// a whole vector through `sum`, so the vectors may as well be one process's share of longer ones.

import { sparseBackend } from "../../backend/sparse-threads.js";
import { type Complex, ONE, real, ZERO } from "../../core/complex.js";
import { allocating } from "../../core/errors.js";
import * as blas from "../blas.js";
import { widthOf } from "../numbers.js";

/** Sets `y` to an operator times `x`. They never overlap. */
export type Apply = (x: Float64Array, y: Float64Array) => void;

/** A square matrix, or some of its rows. */
export interface Operator {
  /** How many entries a vector has here. */
  readonly size: number;
  readonly complex: boolean;
  readonly multiply: Apply;
  /** The largest entry of each row. With them, a few huge rows cannot pass for convergence. */
  readonly rowSizes?: Float64Array;
  /** Replaces each number with its sum over all processes, which must all get the same bits. One alone needs none. */
  readonly sum?: (partial: Float64Array) => void;
}

/** Something like the inverse of the matrix. */
export interface Preconditioner {
  readonly apply: Apply;
  /** If `apply` multiplies each number by a real one, these. Conjugate gradients then saves two passes. */
  readonly diagonal?: Float64Array;
}

/** A method's run from a residual. It yields its estimate of that residual's norm after each iteration. */
export type Method = (system: System, x: Float64Array, r: Float64Array, limits: Limits) => Generator<number, Ending>;

export interface Limits {
  /** The norm of a residual that is small enough. */
  readonly goal: number;
  readonly iterations: number;
  readonly restart: number;
}

/** A run has `ended` when it has met a limit. */
export type Ending = "ended" | "breakdown";

export const isFiniteNumber = ({ re, im }: Complex): boolean => Number.isFinite(re) && Number.isFinite(im);

export class System {
  private readonly vectors: Float64Array[] = [];
  private best?: Float64Array;
  private bestNorm = Infinity;

  constructor(
    readonly operator: Operator,
    readonly preconditioner?: Preconditioner,
  ) {}

  /** A method's own vector of this number. It still holds what an earlier run left in it. */
  vector(number: number): Float64Array {
    const { size, complex } = this.operator;
    this.vectors[number] ??= allocating("the solver's basis", () => new Float64Array(size * widthOf(complex)));
    return this.vectors[number];
  }

  /** Keeps `x + a p` if the norm of its residual is the least so far. For methods whose residual can grow. */
  keepBest(norm: number, x: Float64Array, a = ZERO, p = x): void {
    if (!(norm < this.bestNorm)) return;
    this.best ??= new Float64Array(x.length);
    this.combine(this.best, ONE, x, a, p, ZERO);
    this.bestNorm = norm;
  }

  /** Ends a run. The iterate that was kept replaces `x`, unless the `norm` of that one's residual is no greater. */
  takeBest(x: Float64Array, norm: number): void {
    if (this.best && this.bestNorm < Infinity && !(norm <= this.bestNorm)) x.set(this.best);
    this.bestNorm = Infinity;
  }

  /** Returns the preconditioned `x`, which is `x` itself or else `spare`. */
  precondition(x: Float64Array, spare: Float64Array): Float64Array {
    this.preconditioner?.apply(x, spare);
    return this.preconditioner ? spare : x;
  }

  /** `z = a x + c z` */
  update(z: Float64Array, a: Complex, x: Float64Array, c = ONE): void {
    this.combine(z, a, x, ZERO, x, c);
  }

  /** `z = a x + b y + c z` */
  combine(z: Float64Array, a: Complex, x: Float64Array, b: Complex, y: Float64Array, c = ONE): void {
    const { complex } = this.operator;
    blas.update(complex, blas.whole(z, complex), c, a, blas.whole(x, complex), b, blas.whole(y, complex));
  }

  /** The sum of `conj(x) y`. */
  dot(x: Float64Array, y: Float64Array): Complex {
    const { complex } = this.operator;
    const partial = blas.dot(complex, blas.whole(x, complex), blas.whole(y, complex));
    const [re, im] = this.sum(partial.re, partial.im);
    return { re, im };
  }

  /** The real part of `dot`. */
  realDot(x: Float64Array, y: Float64Array): number {
    return this.sum(blas.reduce("dot", blas.whole(x), blas.whole(y)))[0];
  }

  /** The 2-norm, also where its square is out of range. */
  norm(x: Float64Array): number {
    const squares = this.realDot(x, x);
    if (squares > blas.SAFE_SQUARES && squares < Infinity) return Math.sqrt(squares);
    if (Number.isNaN(squares)) return squares;
    const factor = squares < 1 ? 2 ** 600 : 2 ** -600;
    const scaled = new Float64Array(x.length);
    this.update(scaled, real(factor), x, ZERO);
    return Math.sqrt(this.realDot(scaled, scaled)) / factor;
  }

  /** `x += alpha p` and `r -= alpha q`. Returns Σ r², and the same weighted by the preconditioner's diagonal. */
  descend(alpha: number, p: Float64Array, q: Float64Array, x: Float64Array, r: Float64Array): Float64Array | number[] {
    blas.countFlops(8 * x.length);
    return this.sum(...sparseBackend().descend(alpha, p, q, x, r, this.preconditioner?.diagonal));
  }

  private sum(...partial: number[]): Float64Array | number[] {
    if (!this.operator.sum) return partial;
    const sums = Float64Array.from(partial);
    this.operator.sum(sums);
    return sums;
  }
}
