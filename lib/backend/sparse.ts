// The sparse kernels of a backend. Arguments have been checked: shapes agree, and no output overlaps an input.

import type { Complex } from "../core/complex.js";

/** Compressed rows with ids from 0, rising within each row. A complex value is two numbers, the real part first. */
export interface Csr {
  readonly rows: number;
  readonly columns: number;
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
  readonly complex: boolean;
}

/** A vector whose entry i begins at `data[i * stride]`. */
export interface Column {
  readonly data: Float64Array;
  readonly length: number;
  readonly stride: number;
}

/** Vectors side by side. Entry (i, j) begins at `data[i * rowStride + j * columnStride]`. */
export interface Dense {
  readonly data: Float64Array;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
}

/** An output becomes `alpha * product + beta * output`, and is not read if `beta` is 0. */
export interface Scaling {
  readonly alpha: Complex;
  readonly beta: Complex;
}

/** One pass over the rows of A for both `y = A x` and `z = Aᵀ w`. Without `w`, `A x` takes its place. */
export interface Sweep extends Scaling {
  readonly x: Column;
  readonly y?: Column;
  readonly w?: Column;
  readonly z: Column;
  /** Whether the first product, and whether the second, takes the conjugate of A. */
  readonly conjugate: readonly [boolean, boolean];
  readonly yScaling: Scaling;
}

/** In the order of `Kind` in native/sparse/formats/format.h. */
export const FORMATS = ["csr", "blocks", "sliced", "diagonals", "symmetric"] as const;
/** A way to store a matrix for products. */
export type SparseFormat = (typeof FORMATS)[number];

/** In the order of `Order` there: breadth-first, by the partitioner's parts, and popular columns first in blocks. */
export const ORDERS = ["given", "reordered", "partitioned", "column-blocked"] as const;
/** In the order of `Batching` there: how a product takes several vectors. A guess goes by their layout. */
export const BATCHINGS = ["guessed", "singly", "together"] as const;

export interface Plan {
  readonly format: SparseFormat;
  /** Those of a block. Other formats have 1. */
  readonly height: number;
  readonly width: number;
  /** Whether slices use 16-bit offsets where they can. */
  readonly narrow: boolean;
  readonly order: (typeof ORDERS)[number];
  readonly batching: (typeof BATCHINGS)[number];
}

export const CSR_PLAN: Plan = {
  format: "csr",
  height: 1,
  width: 1,
  narrow: false,
  order: "given",
  batching: "guessed",
};

export interface Hints {
  readonly calls: number;
  readonly formats: readonly SparseFormat[];
  /** The size of the matrix's blocks, or zeros if that is unknown. */
  readonly block: readonly [number, number];
  readonly reorder: boolean;
  /** How many vectors each product will have, and whether they lie row by row. The default is one. */
  readonly batch?: { readonly vectors: number; readonly inRows: boolean };
  /** Takes the format that the model favours without timing it, so that the choice depends on the matrix alone. */
  readonly untimed?: boolean;
}

/** The products of one matrix. They read its values at each call, or from a tuned copy. */
export interface MatrixKernels {
  multiply(x: Dense, y: Dense, scaling: Scaling, transpose: boolean, conjugate: boolean): void;
  sweep(sweep: Sweep): void;
  /** Brings the tuned copy in step with the values. */
  reload(): void;
  /** Returns the time of an untuned product over that of a tuned one. */
  tune(hints: Hints): number;
  /** Returns false, and changes nothing, if the plan does not suit the matrix. */
  apply(plan: Plan): boolean;
  plan(): Plan;
  /** The row that a reordered plan puts in each place. */
  order(): Int32Array | undefined;
  /** How many bytes of the matrix one product reads. */
  bytes(): number;
  /** Frees at once what the garbage collector would free later. */
  release(): void;
}

/** A triangular matrix whose rows are listed level by level, so that a row needs only those of earlier levels. */
export interface Triangle {
  /** Row k holds what lies beside the diagonal in row `order[k]`. */
  readonly strict: Csr;
  /** The diagonal, in the same order. None is 0. */
  readonly pivots: Float64Array;
  readonly order: Int32Array;
  /** Where each level begins in `order`. */
  readonly levels: Int32Array;
}

export interface TriangleKernels {
  /** Solves `T x = alpha b`. The two vectors may be the same. */
  solve(b: Column, x: Column, alpha: Complex): void;
  release(): void;
}

/** In the order of `FactorKind` in native/direct/factor.h. */
export const FACTOR_KINDS = ["cholesky", "lu", "pivoted-lu"] as const;
/** `lu` has dense blocks, and pivots within them. `pivoted-lu` pivots freely, and is much slower. */
export type FactorKind = "cholesky" | "lu" | "pivoted-lu";

export interface Accuracy {
  /** The greatest |b - A x| of a row, over its sum of moduli times the largest entry of x, plus its |b|. */
  readonly backwardError: number;
  /** The steps of iterative refinement. */
  readonly steps: number;
}

/** The factors of one square pattern. A singular matrix is a `SINGULAR_MATRIX`, and one too large `OUT_OF_RESOURCES`. */
export interface FactorKernels {
  /** Begins the analysis, and returns the time of `factor` in products with the matrix. It may stop at `most`. */
  forecast(values: Float64Array, most: number): number;
  /** Copies the values. It keeps the analysis of an earlier call for as long as that suits them. */
  factor(values: Float64Array): void;
  /** Returns the worst figures of the vectors. */
  solve(b: Dense, x: Dense): Accuracy;
  /** `entries` counts the numbers that the factors store, and `analyses` how often the matrix was ordered. */
  describe(): { readonly kind: FactorKind; readonly entries: number; readonly analyses: number };
  release(): void;
}

/** An order of the rows with a large diagonal, and powers of two that scale that to about 1 and the rest to less. */
export interface Matching {
  /** The row in each place, unless every order leaves a zero on the diagonal. */
  readonly rows?: Int32Array;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
}

/** In the order of `IncompleteKind` in native/direct/incomplete.h. */
export const INCOMPLETE_KINDS = ["ic0", "ilu0", "ilut"] as const;

export interface IncompleteForm {
  readonly kind: (typeof INCOMPLETE_KINDS)[number];
  /** For `ilut`: relative to the largest entry of the row of the matrix. */
  readonly dropTolerance: number;
  /** For `ilut`: how many entries a row of L, and one of U, may have beyond those that the matrix has there. */
  readonly fill: number;
  /** `ic0` enlarges the diagonal by this share. The others put this share of its row's largest entry for a zero pivot. */
  readonly shift: number;
}

export interface IncompleteKernels {
  readonly entries: number;
  /** `y = U⁻¹ L⁻¹ x`. The two may be the same. */
  apply(x: Float64Array, y: Float64Array): void;
  release(): void;
}

/** Functions of entries x and y: a, ax, ax + by, axy, ax / y, a / x and a|x|. In the order of `Map` in C++. */
export const MAPS = ["constant", "scaled", "combined", "product", "ratio", "reciprocal", "absolute"] as const;
export type MapName = (typeof MAPS)[number];
/** Only `dot` reads y. */
export const REDUCTIONS = ["dot", "sum", "absoluteSum", "min", "max"] as const;
export type ReductionName = (typeof REDUCTIONS)[number];

export interface SparseBackend {
  matrix(csr: Csr): MatrixKernels;
  triangle(triangle: Triangle): TriangleKernels;
  /** With a `mostBytes` of 0, the factors may take the memory that is available. */
  factors(pattern: Csr, mostBytes: number): FactorKernels;
  match(csr: Csr): Matching;
  /** Returns the factors, or the row that overflows or has no pivot. `ic0` reads only the lower triangle. */
  incomplete(csr: Csr, form: IncompleteForm): IncompleteKernels | number;
  /** Sets real `z` to `map(x, y) + c z`. It is not read if `c` is 0, and it may be x or y. */
  map(map: MapName, z: Column, x: Column, y: Column, a: number, b: number, c: number): void;
  reduce(reduction: ReductionName, x: Column, y: Column): number;
  /** A step of conjugate gradients in one pass: `x += alpha p` and `r -= alpha q`. Returns Σ r² and Σ d r². */
  descend(
    alpha: number,
    p: Float64Array,
    q: Float64Array,
    x: Float64Array,
    r: Float64Array,
    d?: Float64Array,
  ): [number, number];
  setThreads(threads: number): void;
}

export function columnOf({ data, rows, rowStride, columnStride }: Dense, column: number): Column {
  return { data: column === 0 ? data : data.subarray(column * columnStride), length: rows, stride: rowStride };
}
