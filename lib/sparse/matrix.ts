import type { Csr } from "../backend/sparse.js";
import { checkBoolean, checkChoice, checkInteger, checkKeys, invalid, type NumberArray } from "../core/checks.js";
import { ONE } from "../core/complex.js";
import { allocating, KerfError } from "../core/errors.js";
import type { Symmetry } from "../io/graphs/matrix-market.js";
import { norm, whole } from "./blas.js";
import { Copies } from "./copies.js";
import { conjugateInPlace, find, greatestSum, transposeOf, valueAt } from "./csr.js";
import { Entries } from "./entries.js";
import {
  type CliqueInput,
  type CompressedInput,
  fromCliques,
  fromCompressed,
  fromTriplets,
  type TripletInput,
} from "./input.js";
import { KIND } from "./kinds.js";
import { isLowerTriangle, type LevelSchedule, scheduleLevels } from "./levels.js";
import type { MultiVector, Vectors } from "./multivector.js";
import { checkFactor, checkScalar, type Entry, type Scalar, toEntry } from "./numbers.js";
import { checkPermutation, Permutation } from "./permutation.js";
import { formatPlans, parsePlans, type TuneOptions, type TuneResult } from "./plan.js";
import type { BothOptions, NormalOptions, Output, ProductOptions, TriangularOptions } from "./products.js";
import * as products from "./products.js";

/** What a kernel returns: the output that it was given, or else a new one of the same kind as its input. */
export type Result<X, Y> = Y extends Output ? Y : X extends MultiVector ? X : Float64Array;

/**
 * A real or complex matrix with a fixed pattern. However it was given, it holds all of its entries in compressed rows,
 * with ids from 0 that rise within each row.
 */
export class SparseMatrix<IsComplex extends boolean = boolean> {
  /** How many rows it has. */
  readonly rows: number;
  /** How many columns it has. */
  readonly columns: number;
  /** How many entries the pattern has. Some may hold 0. */
  readonly numEntries: number;
  /** Row i is `indices[offsets[i]]` up to, but without, `indices[offsets[i + 1]]`. To be read and not written. */
  readonly offsets: Int32Array;
  /** The column of each entry. To be read and not written. */
  readonly indices: Int32Array;
  /** One for each entry, or two if the matrix is complex. Call `refresh` after writing here. */
  readonly values: Float64Array;
  /** Whether each value is a real and an imaginary part. */
  readonly complex: IsComplex;
  readonly #entries: Entries;
  readonly #copies: Copies;

  private constructor(entries: Entries) {
    if (!(entries instanceof Entries))
      throw new KerfError("INVALID_ARGUMENT", "use SparseMatrix.fromCsr, or one like it, to make a SparseMatrix");
    const { csr } = entries;
    this.rows = csr.rows;
    this.columns = csr.columns;
    this.numEntries = csr.indices.length;
    this.offsets = csr.offsets;
    this.indices = csr.indices;
    this.values = csr.values;
    this.complex = csr.complex as IsComplex;
    this.#entries = entries;
    this.#copies = new Copies(entries);
    Object.freeze(this);
  }

  /** @internal */
  get [KIND](): "matrix" {
    return "matrix";
  }

  /** Makes a matrix from compressed rows. */
  static fromCsr<C extends boolean = false>(input: CompressedInput<C>): SparseMatrix<C> {
    return new SparseMatrix(allocating("the matrix", () => fromCompressed(input, true)));
  }

  /** Makes a matrix from compressed columns. */
  static fromCsc<C extends boolean = false>(input: CompressedInput<C>): SparseMatrix<C> {
    return new SparseMatrix(allocating("the matrix", () => fromCompressed(input, false)));
  }

  /** Makes a matrix from the row, the column and the value of each entry. */
  static fromTriplets<C extends boolean = false>(input: TripletInput<C>): SparseMatrix<C> {
    return new SparseMatrix(allocating("the matrix", () => fromTriplets(input)));
  }

  /** Makes a matrix of zeros with an entry for each pair of unknowns that share an element, for `addClique` to fill. */
  static fromCliques<C extends boolean = false>(input: CliqueInput<C>): SparseMatrix<C> {
    return new SparseMatrix(allocating("the matrix", () => fromCliques(input)));
  }

  /** @internal Takes checked arrays, with sorted rows and no repeats, without copying them. */
  static adopt<C extends boolean = boolean>(csr: Csr, symmetry?: Symmetry): SparseMatrix<C> {
    return new SparseMatrix(new Entries(csr, symmetry));
  }

  /** @internal */
  get copies(): Copies {
    return this.#copies;
  }

  /** The symmetry that it was given with, until scaling or zeroing breaks it. Writing an entry writes its mirror image. */
  get symmetry(): Symmetry {
    return this.#entries.symmetry;
  }

  /** One entry, which is 0 outside the pattern. */
  get(row: number, column: number): Entry<IsComplex> {
    const { csr } = this.#entries;
    this.#checkPosition(row, column);
    return toEntry(valueAt(csr, find(csr, row, column)), this.complex);
  }

  /** Sets one entry. Outside the pattern, anything but 0 is an error. */
  set(row: number, column: number, value: Scalar): void {
    this.#write(row, column, value, false);
  }

  /** Adds to one entry. */
  add(row: number, column: number, value: Scalar): void {
    this.#write(row, column, value, true);
  }

  /** The entries in the given rows and columns, row by row. */
  getClique(rows: NumberArray, columns: NumberArray): Float64Array {
    return allocating("the clique", () => this.#entries.read(this.#entries.clique(rows, columns)));
  }

  /** Sets the entries in the given rows and columns, row by row. */
  setClique(rows: NumberArray, columns: NumberArray, values: NumberArray): void {
    this.#entries.write(this.#entries.clique(rows, columns), values, false);
  }

  /** Adds to the entries in the given rows and columns, row by row, as the assembly of an element does. */
  addClique(rows: NumberArray, columns: NumberArray, values: NumberArray): void {
    this.#entries.write(this.#entries.clique(rows, columns), values, true);
  }

  /** The entries whose column less their row is `offset`. */
  getDiagonal(offset = 0): Float64Array {
    return this.#entries.read(this.#entries.diagonal(offset));
  }

  /** Sets the entries whose column less their row is `offset`. */
  setDiagonal(values: NumberArray, offset = 0): void {
    this.#entries.write(this.#entries.diagonal(offset), values, false);
  }

  /** Adds to the entries whose column less their row is `offset`. */
  addDiagonal(values: NumberArray, offset = 0): void {
    this.#entries.write(this.#entries.diagonal(offset), values, true);
  }

  /** Zeroes rows, and with `columns` the columns of the same numbers. Their diagonal entries become `diagonal`. */
  zeroRows(rows: NumberArray, options: { readonly diagonal?: Scalar; readonly columns?: boolean } = {}): void {
    checkKeys("options", options, ["diagonal", "columns"]);
    const diagonal = checkFactor("diagonal", options.diagonal ?? 0, this.complex);
    this.#entries.zeroRows(rows, diagonal, checkBoolean("columns", options.columns ?? false));
  }

  /** Multiplies every entry by a number, or by the factors of its row and its column. A factor of 0 leaves 0. */
  scale(factor: Scalar | { readonly rows?: NumberArray; readonly columns?: NumberArray }): void {
    if (typeof factor !== "object" || factor === null || "re" in factor) {
      this.#entries.scale(checkFactor("factor", factor, this.complex));
    } else {
      checkKeys("factor", factor, ["rows", "columns"]);
      this.#entries.scale(ONE, factor.rows, factor.columns);
    }
  }

  /** Call this after writing to `values`, or to a shared array, so that every kernel sees the new values. */
  refresh(): void {
    this.#entries.refresh();
  }

  /** The root of the sum of squares, the greatest sum in a column (`one`) or a row (`infinity`), or the largest entry. */
  norm(kind: "frobenius" | "one" | "infinity" | "max" = "frobenius"): number {
    const { csr } = this.#entries;
    checkChoice("kind", kind, ["frobenius", "one", "infinity", "max"]);
    if (kind === "one" || kind === "infinity") return greatestSum(csr, kind === "one" ? "columns" : "rows");
    return norm(csr.complex, whole(csr.values, csr.complex), kind === "max" ? Infinity : 2);
  }

  /** A copy that shares nothing, and has the same plan. */
  copy(): SparseMatrix<IsComplex> {
    const { csr, symmetry } = this.#entries;
    const arrays = { offsets: csr.offsets.slice(), indices: csr.indices.slice(), values: csr.values.slice() };
    const copy = SparseMatrix.adopt<IsComplex>({ ...csr, ...arrays }, symmetry);
    if (this.#copies.isTuned) copy.#copies.apply(this.#copies.plans);
    return copy;
  }

  /** The transpose, or the conjugate transpose, as a new matrix. */
  transpose(options: { readonly conjugate?: boolean } = {}): SparseMatrix<IsComplex> {
    checkKeys("options", options, ["conjugate"]);
    const csr = transposeOf(this.#entries.csr);
    if (checkBoolean("conjugate", options.conjugate ?? false) && csr.complex) conjugateInPlace(csr.values);
    return SparseMatrix.adopt(csr, this.symmetry);
  }

  /** A new matrix whose entry (i, j) is the old one at (`rows.order[i]`, `columns.order[j]`). Either may be left out. */
  permute(permutations: { readonly rows?: Permutation; readonly columns?: Permutation }): SparseMatrix<IsComplex> {
    if (permutations instanceof Permutation)
      throw invalid("the argument of permute", "{ rows, columns }", "a Permutation");
    checkKeys("the argument of permute", permutations, ["rows", "columns"]);
    const [rows, columns] = (["rows", "columns"] as const).map((side) => {
      const permutation = permutations[side];
      return permutation === undefined ? undefined : checkPermutation(side, permutation, this[side]).order;
    });
    const csr = transposeOf(transposeOf(this.#entries.csr, rows), columns);
    return SparseMatrix.adopt(csr, rows === columns ? this.symmetry : "general");
  }

  /** `y = alpha * A * x + beta * y`. A real matrix also takes a complex `MultiVector`. */
  multiply<X extends Vectors, Y extends Output | undefined = undefined>(
    x: X,
    y?: Y,
    options?: ProductOptions,
  ): Result<X, Y> {
    return products.multiply(this.#copies, x, y, options) as Result<X, Y>;
  }

  /** `y = alpha * Aᵀ * A * x + beta * y` in one pass. `transpose` gives A Aᵀ, and `conjugate` puts Aᴴ for Aᵀ. */
  multiplyNormal<X extends Vectors, Y extends Output | undefined = undefined>(
    x: X,
    y?: Y,
    options?: NormalOptions,
  ): Result<X, Y> {
    return products.multiplyNormal(this.#copies, x, y, options) as Result<X, Y>;
  }

  /** `y = alpha * A * x + beta * y` and `z = alpha * Aᵀ * w + beta * z` in one pass. `conjugate` puts Aᴴ for Aᵀ. */
  multiplyBoth(x: Vectors, y: Output, w: Vectors, z: Output, options?: BothOptions): void {
    products.multiplyBoth(this.#copies, x, y, w, z, options);
  }

  /** `y = alpha * A^power * x + beta * y` */
  multiplyPower<X extends Vectors, Y extends Output | undefined = undefined>(
    power: number,
    x: X,
    y?: Y,
    options?: ProductOptions,
  ): Result<X, Y> {
    return products.multiplyPower(this.#copies, power, x, y, options) as Result<X, Y>;
  }

  /** Solves `T * x = alpha * b` for a triangle T of the matrix, level by level. `x` may be `b`. */
  solveTriangular<B extends Vectors, X extends Output | undefined = undefined>(
    b: B,
    x?: X,
    options?: TriangularOptions,
  ): Result<B, X> {
    return products.solveTriangular(this.#copies, b, x, options) as Result<B, X>;
  }

  /** The levels in which `solveTriangular` takes the rows of a triangle, which must be named if both have entries. */
  levelSchedule(triangle?: "lower" | "upper"): LevelSchedule {
    const { csr } = this.#entries;
    return scheduleLevels(csr, isLowerTriangle(csr, triangle));
  }

  /** Looks for a faster format for `multiply`, for no longer than the calls to come would repay. */
  tune(options: TuneOptions = {}): TuneResult {
    return this.#copies.tune(options);
  }

  /** The formats in use, as text for `applyPlan`. */
  get plan(): string {
    return formatPlans(this.#copies.plans);
  }

  /** Takes the formats of a plan without measuring them. */
  applyPlan(plan: string): void {
    this.#copies.apply(parsePlans(plan));
  }

  /** How the tuned copy's rows and columns are reordered, if they are. Products take and give the original order. */
  get reordering(): { readonly rows: Permutation; readonly columns: Permutation } | undefined {
    const order = this.#copies.direct.order();
    const permutation = order && Permutation.from(order);
    return permutation && { rows: permutation, columns: permutation };
  }

  /** Frees the kernels' copies now, without waiting for the garbage collector. The matrix goes on working, untuned. */
  release(): void {
    this.#copies.release();
  }

  #checkPosition(row: number, column: number): void {
    checkInteger("row", row, 0, this.rows - 1);
    checkInteger("column", column, 0, this.columns - 1);
  }

  #write(row: number, column: number, value: Scalar, add: boolean): void {
    this.#checkPosition(row, column);
    const { re, im } = checkScalar("value", value, this.complex);
    this.#entries.write({ count: 1, row: () => row, column: () => column }, this.complex ? [re, im] : [re], add);
  }
}
