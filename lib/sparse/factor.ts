// factorize, and the factor that it returns.

import type { FactorKernels, FactorKind } from "../backend/sparse.js";
import { sparseBackend } from "../backend/sparse-threads.js";
import { checkAmount, checkKeys, invalid, type NumberArray } from "../core/checks.js";
import { allocating, KerfError } from "../core/errors.js";
import { copyInto } from "./dense.js";
import { type Result, SparseMatrix } from "./matrix.js";
import type { Vectors } from "./multivector.js";
import { asNumbers } from "./numbers.js";
import { deliver, Operands, type Output, outputLike } from "./products.js";
import { checkFinite, checkMatrix, copyOfVectors } from "./solvers/checks.js";

/** The options of `factorize`. */
export interface FactorOptions {
  /** The most memory that the factor may take. The default is what the system has available. */
  readonly maxBytes?: number;
}

/** Refinement ends far below this, unless something is amiss. */
const MOST_ERROR = 1e-10;

const isSame = (a: Int32Array, b: Int32Array): boolean =>
  a === b || (a.length === b.length && a.every((id, i) => id === b[i]));

/** The factors of a square matrix. It keeps its own copy of the values, so later writes to the matrix do not reach it. */
export class SparseFactor<IsComplex extends boolean = boolean> {
  /** How many rows the matrix has. */
  readonly rows: number;
  /** Whether the matrix is complex. */
  readonly complex: IsComplex;
  readonly #matrix: SparseMatrix;
  #kernels?: FactorKernels;

  private constructor(matrix: SparseMatrix<IsComplex>, kernels: FactorKernels) {
    if (kernels === undefined) throw new KerfError("INVALID_ARGUMENT", "use factorize to make a SparseFactor");
    this.rows = matrix.rows;
    this.complex = matrix.complex;
    this.#matrix = matrix;
    this.#kernels = kernels;
    Object.freeze(this);
  }

  /** @internal */
  static adopt<C extends boolean>(matrix: SparseMatrix<C>, kernels: FactorKernels): SparseFactor<C> {
    return new SparseFactor(matrix, kernels);
  }

  /** @internal */
  get kernels(): FactorKernels {
    if (!this.#kernels) throw new KerfError("INVALID_ARGUMENT", "the factor has been released");
    return this.#kernels;
  }

  /** The factorisation that suited the matrix. */
  get kind(): FactorKind {
    return this.kernels.describe().kind;
  }

  /** How many numbers the factors store. */
  get numEntries(): number {
    return this.kernels.describe().entries;
  }

  /** Solves `A x = b` for one vector or several, with iterative refinement. `x` may be `b`. */
  solve<B extends Vectors, X extends Output | undefined = undefined>(b: B, x?: X): Result<B, X> {
    const { rows, complex, kernels } = this;
    const operands = new Operands(this.#matrix.copies);
    const input = operands.input("b", b, rows);
    const right = copyOfVectors("b", input, complex);
    const target = x ?? outputLike(b, rows, complex);
    const output = operands.output("x", target, rows, true);
    // A failure leaves the output as it was.
    const found = { ...right, data: allocating("x", () => new Float64Array(right.data.length)) };
    const { backwardError } = kernels.solve(right, found);
    if (backwardError === Infinity)
      throw new KerfError("INVALID_ARGUMENT", "b is so large that the solution overflows");
    if (backwardError > MOST_ERROR)
      throw new KerfError(
        "INVALID_ARGUMENT",
        `the solution has a backward error of ${backwardError.toExponential(1)}, as when it underflows; scale b or the matrix`,
      );
    return deliver(target, copyInto(output, found, complex)) as Result<B, X>;
  }

  /**
   * Factors new values on the same pattern, with the analysis that it has. They are those of a matrix, or an array in the
   * order of `values`, or by default those that the first matrix has now. If it throws, there is no factor to solve with.
   */
  refactor(values: SparseMatrix<IsComplex> | NumberArray = this.#matrix.values): this {
    const { offsets, indices, complex, values: first } = this.#matrix;
    if (values instanceof SparseMatrix) {
      if (checkMatrix(values).complex !== complex) throw invalid("matrix.complex", String(complex), values.complex);
      if (!isSame(values.offsets, offsets) || !isSame(values.indices, indices))
        throw new KerfError("INVALID_ARGUMENT", "the matrix must have the pattern that was analysed; use factorize");
    }
    const numbers = values instanceof SparseMatrix ? values.values : asNumbers("values", values, first.length);
    allocating("the factor", () => this.kernels.factor(checkFinite("values", numbers)));
    return this;
  }

  /** Frees the factors now, without waiting for the garbage collector. */
  release(): void {
    this.#kernels?.release();
    this.#kernels = undefined;
  }
}

/**
 * Factors a square matrix: by Cholesky if it is Hermitian and definite, and otherwise by LU. It throws `SINGULAR_MATRIX`, and
 * `OUT_OF_RESOURCES` if the factor would not fit.
 *
 * @example
 * const factor = factorize(A);
 * const x = factor.solve(b);
 */
export function factorize<C extends boolean>(matrix: SparseMatrix<C>, options: FactorOptions = {}): SparseFactor<C> {
  checkKeys("options", options, ["maxBytes"]);
  const { maxBytes } = options;
  if (maxBytes !== undefined && maxBytes !== Infinity && checkAmount("maxBytes", maxBytes) === 0)
    throw invalid("maxBytes", "more than 0", maxBytes);
  const kernels = sparseBackend().factors(checkMatrix(matrix).copies.entries.csr, maxBytes ?? 0);
  try {
    return SparseFactor.adopt(matrix, kernels).refactor();
  } catch (error) {
    kernels.release();
    throw error;
  }
}
