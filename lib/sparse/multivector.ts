import { type Column, columnOf, type Dense, type Scaling } from "../backend/sparse.js";
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkLength,
  copyIds,
  invalid,
  type NumberArray,
} from "../core/checks.js";
import { type Complex, divide, load, modulus, ONE, plus, real, save, times, ZERO } from "../core/complex.js";
import { allocating, KerfError } from "../core/errors.js";
import * as blas from "./blas.js";
import {
  checkApart,
  conjugated,
  copyInto,
  extentOf,
  flipped,
  forPieces,
  isSame,
  multiplyDense,
  packed,
} from "./dense.js";
import { KIND } from "./kinds.js";
import { asNumbers, checkFactor, checkScalar, type Entry, type Scalar, toEntry, widthOf } from "./numbers.js";

/** One vector as an array, or several as a MultiVector. A complex entry is two numbers, the real part first. */
export type Vectors = NumberArray | MultiVector;

/** The size and the layout of a MultiVector. */
export interface Shape<IsComplex extends boolean = boolean> {
  /** The length of each vector. */
  readonly rows: number;
  /** How many vectors there are. The default is 1. */
  readonly columns?: number;
  /** Whether the entries of a column are adjacent, which is the default, or those of a row. */
  readonly layout?: "column" | "row";
  /** How many entries lie from the start of one column, or row, to that of the next. By default there are no gaps. */
  readonly stride?: number;
  /** The default is false. */
  readonly complex?: IsComplex;
}

/** The output becomes `alpha * result + beta * output`. */
export interface ScalingOptions {
  /** The default is 1. */
  readonly alpha?: Scalar;
  /** The default is 0, with which the output is overwritten, whatever it holds. */
  readonly beta?: Scalar;
}

/** The options of `MultiVector.setProduct`. */
export interface DenseProductOptions extends ScalingOptions {
  /** Which factors are transposed. The default is neither. */
  readonly transpose?: "left" | "right" | "both";
  /** Whether those that are transposed are conjugated too. */
  readonly conjugate?: boolean;
}

type Strides = Omit<Dense, "data">;

function checkShape(shape: Shape): Strides {
  checkKeys("shape", shape, ["rows", "columns", "layout", "stride", "complex"]);
  const [rows, columns] = [checkInteger("rows", shape.rows, 0), checkInteger("columns", shape.columns ?? 1, 0)];
  const width = widthOf(checkBoolean("complex", shape.complex ?? false));
  const byRows = checkChoice("layout", shape.layout ?? "column", ["column", "row"]) === "row";
  const least = byRows ? columns : rows;
  const stride = checkInteger("stride", shape.stride ?? least, least) * width;
  return { rows, columns, rowStride: byRows ? stride : width, columnStride: byRows ? width : stride };
}

function checkExtent(vectors: MultiVector): void {
  const extent = extentOf(vectors, vectors.complex);
  if (vectors.data.length < extent) throw invalid("the length of data", `at least ${extent}`, vectors.data.length);
}

/** @internal */
export function checkScaling({ alpha, beta }: ScalingOptions, complex: boolean): Scaling {
  return {
    alpha: alpha === undefined ? ONE : checkFactor("alpha", alpha, complex),
    beta: beta === undefined ? ZERO : checkFactor("beta", beta, complex),
  };
}

/** @internal A view of vectors of `rows` entries. Any array but a Float64Array is copied. */
export function viewOf(name: string, vectors: Vectors, complex: boolean, rows: number, columns?: number): Dense {
  let view: Dense;
  if (vectors instanceof MultiVector) {
    if (vectors.complex !== complex) throw invalid(`${name}.complex`, String(complex), vectors.complex);
    if (vectors.rows !== rows) throw invalid(`${name}.rows`, String(rows), vectors.rows);
    view = vectors.dense;
  } else {
    view = packed(rows, 1, complex, asNumbers(name, vectors, rows * widthOf(complex)));
  }
  if (view.columns !== (columns ?? view.columns))
    throw invalid(`the number of vectors in ${name}`, String(columns), view.columns);
  return view;
}

/** A number from -1 up to 1 that depends on its three arguments alone. */
function noise(seed: number, row: number, column: number): number {
  const stir = (state: number, word: number): number => {
    let bits = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + word;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return bits ^ (bits >>> 16);
  };
  const half = (salt: number): number => stir(stir(stir(salt, seed), column), row) >>> 6;
  return (half(1) * 2 ** 26 + half(2)) / 2 ** 51 - 1;
}

/**
 * Vectors of one length, side by side. Methods that change them work in place and return `this`. A reduction gives one
 * result for each vector, with the same bits for any number of threads.
 */
export class MultiVector<IsComplex extends boolean = boolean> {
  /** The length of each vector. */
  readonly rows: number;
  /** How many vectors there are. */
  readonly columns: number;
  /** Entry (i, j) begins at `data[i * rowStride + j * columnStride]`. */
  readonly data: Float64Array;
  /** How many numbers lie from an entry to the one below it. */
  readonly rowStride: number;
  /** How many numbers lie from an entry to the one beside it. */
  readonly columnStride: number;
  /** Whether each entry is two numbers. */
  readonly complex: IsComplex;

  private constructor(view: Dense, complex: IsComplex) {
    if (!view?.data)
      throw new KerfError("INVALID_ARGUMENT", "use MultiVector.zeros, from or view to make a MultiVector");
    this.rows = view.rows;
    this.columns = view.columns;
    this.data = view.data;
    this.rowStride = view.rowStride;
    this.columnStride = view.columnStride;
    this.complex = complex;
    Object.freeze(this);
  }

  /** @internal */
  get [KIND](): "vectors" {
    return "vectors";
  }

  /** Makes vectors of zeros. */
  static zeros<C extends boolean = false>(shape: Shape<C>): MultiVector<C> {
    const length = extentOf(checkShape(shape), shape.complex ?? false);
    return MultiVector.view(
      allocating("the MultiVector", () => new Float64Array(length)),
      shape,
    );
  }

  /** Copies an array. Without a shape, it is one real vector. */
  static from<C extends boolean = false>(data: NumberArray, shape?: Shape<C>): MultiVector<C> {
    const numbers = asNumbers("data", data);
    return MultiVector.view(numbers === data ? numbers.slice() : numbers, shape);
  }

  /** Works on the caller's array. Without a shape, it is one real vector. */
  static view<C extends boolean = false>(data: Float64Array, shape?: Shape<C>): MultiVector<C> {
    if (!(data instanceof Float64Array)) throw invalid("data", "a Float64Array", data);
    const strides = checkShape(shape ?? { rows: data.length });
    const vectors = new MultiVector({ data, ...strides }, (shape?.complex ?? false) as C);
    checkExtent(vectors);
    return vectors;
  }

  /** @internal Checked at each use, because the array may have been resized or transferred. */
  get dense(): Dense {
    checkExtent(this);
    return this;
  }

  /** A view of the vectors from `begin` up to, but without, `end`. By default that is one vector. */
  viewColumns(begin: number, end = begin + 1): MultiVector<IsComplex> {
    checkInteger("end", end, checkInteger("begin", begin, 0, this.columns), this.columns);
    const data = this.data.subarray(begin * this.columnStride);
    return new MultiVector({ ...this.dense, data, columns: end - begin }, this.complex);
  }

  /** A view of the rows from `begin` up to, but without, `end`. */
  viewRows(begin: number, end: number): MultiVector<IsComplex> {
    checkInteger("end", end, checkInteger("begin", begin, 0, this.rows), this.rows);
    const data = this.data.subarray(begin * this.rowStride);
    return new MultiVector({ ...this.dense, data, rows: end - begin }, this.complex);
  }

  /** A copy without gaps, by default in column layout. */
  copy(layout?: "column" | "row"): MultiVector<IsComplex> {
    const { rows, columns, complex } = this;
    const copy = MultiVector.zeros({ rows, columns, complex, layout });
    copyInto(copy, this.dense, complex);
    return copy;
  }

  /** One entry. */
  get(row: number, column = 0): Entry<IsComplex> {
    return toEntry(load(this.data, this.placeOf(row, column), this.complex), this.complex);
  }

  /** Sets one entry. */
  set(row: number, column: number, value: Scalar): this {
    save(this.data, this.placeOf(row, column), this.complex, checkScalar("value", value, this.complex));
    return this;
  }

  /** The entries of one vector in the given rows. */
  getAt(rows: NumberArray, column = 0): Float64Array {
    const { complex } = this;
    const values = new Float64Array(checkLength("rows", rows) * widthOf(complex));
    this.forRows(rows, column, (at, k) => save(values, k, complex, load(this.data, at, complex)));
    return values;
  }

  /** Sets the entries of one vector in the given rows. */
  setAt(rows: NumberArray, values: NumberArray, column = 0): this {
    return this.writeAt(rows, values, column, (value) => value);
  }

  /** Adds to the entries of one vector in the given rows, which may repeat. */
  addAt(rows: NumberArray, values: NumberArray, column = 0): this {
    return this.writeAt(rows, values, column, plus);
  }

  /** Sets every entry to `value`. */
  fill(value: Scalar): this {
    const constant = checkScalar("value", value, this.complex);
    return this.pieces({}, (z) => blas.shift(this.complex, z, constant, 0));
  }

  /** Adds `value` to every entry. */
  shift(value: Scalar): this {
    const constant = checkScalar("value", value, this.complex);
    return this.pieces({}, (z) => blas.shift(this.complex, z, constant, 1));
  }

  /** Fills with numbers from -1 up to 1. Each depends on the seed, its row and its column alone. */
  randomize(seed = 0): this {
    checkInteger("seed", seed, 0, 2 ** 32 - 1);
    const { data, rows, columns, rowStride, columnStride } = this.dense;
    for (let j = 0; j < columns; j++) {
      for (let i = 0; i < rows; i++) {
        const at = i * rowStride + j * columnStride;
        data[at] = noise(seed, i, j);
        if (this.complex) data[at + 1] = noise(seed, i, ~j);
      }
    }
    return this;
  }

  /** `this = alpha * this` */
  scale(alpha: Scalar): this {
    return this.update(alpha, this, 0);
  }

  /** `this = alpha * x + beta * this`. By default it adds. */
  update(alpha: Scalar, x: Vectors, beta: Scalar = 1): this {
    const factors = checkScaling({ alpha, beta }, this.complex);
    return this.pieces({ x }, (z, xs) => blas.update(this.complex, z, factors.beta, factors.alpha, xs));
  }

  /** `this = alpha * x + beta * y + gamma * this`. By default it overwrites. */
  combine(alpha: Scalar, x: Vectors, beta: Scalar, y: Vectors, gamma: Scalar = 0): this {
    const [a, b, c] = Object.entries({ alpha, beta, gamma }).map(([name, value]) =>
      checkFactor(name, value, this.complex),
    );
    return this.pieces({ x, y }, (z, xs, ys) => blas.update(this.complex, z, c, a, xs, b, ys));
  }

  /** `this = alpha * x * y + beta * this`, entry by entry. `x` or `y` may be one vector that serves for all. */
  multiplyEntries(x: Vectors, y: Vectors, options: ScalingOptions = {}): this {
    return this.entrywise("product", times, x, y, options);
  }

  /** `this = alpha * x / y + beta * this`, entry by entry. `x` or `y` may be one vector that serves for all. */
  divideEntries(x: Vectors, y: Vectors, options: ScalingOptions = {}): this {
    return this.entrywise("ratio", divide, x, y, options);
  }

  /** `this = 1 / x`, entry by entry. */
  reciprocal(x: Vectors = this): this {
    return this.entrywise("reciprocal", (entry) => divide(ONE, entry), x, x, {});
  }

  /** `this = |x|`, entry by entry. */
  abs(x: Vectors = this): this {
    return this.entrywise("absolute", (entry) => real(modulus(entry)), x, x, {});
  }

  /** `this = alpha * left * right + beta * this`, as dense matrices. */
  setProduct(left: MultiVector, right: MultiVector, options: DenseProductOptions = {}): this {
    checkKeys("options", options, ["alpha", "beta", "transpose", "conjugate"]);
    const { transpose, conjugate = false } = options;
    if (transpose !== undefined) checkChoice("transpose", transpose, ["left", "right", "both"]);
    checkBoolean("conjugate", conjugate);
    const [a, b] = Object.entries({ left, right }).map(([name, factor]) => {
      if (!(factor instanceof MultiVector)) throw invalid(name, "a MultiVector", factor);
      const view = viewOf(name, factor, this.complex, factor.rows);
      checkApart("the product", this, name, view, this.complex);
      if (transpose !== name && transpose !== "both") return view;
      return flipped(conjugate && this.complex ? conjugated(view) : view);
    });
    if (a.rows !== this.rows || a.columns !== b.rows || b.columns !== this.columns) {
      const [first, second, result] = [a, b, this].map(({ rows, columns }) => `${rows} by ${columns}`);
      throw new KerfError(
        "INVALID_ARGUMENT",
        `left times right must be ${result}, but they are ${first} and ${second}`,
      );
    }
    multiplyDense(this.dense, a, b, checkScaling(options, this.complex), this.complex);
    return this;
  }

  /** The sum of `conj(this) * y`. */
  dot(y: Vectors): Entry<IsComplex>[] {
    const other = this.operand("y", y);
    return this.each((x, j) => toEntry(blas.dot(this.complex, x, columnOf(other, j)), this.complex));
  }

  /** The p-norm, for any p from 1 to Infinity. */
  norm(p = 2): number[] {
    if (typeof p !== "number" || !(p >= 1)) throw invalid("p", "a number from 1 to Infinity", p);
    return this.each((x) => blas.norm(this.complex, x, p));
  }

  /** The root of the mean of `|this / weights|²`. One vector of weights may serve for all. */
  weightedNorm(weights: Vectors): number[] {
    this.operand("weights", weights);
    const ratios = this.copy().divideEntries(this, weights);
    return ratios.norm().map((norm) => norm / Math.sqrt(Math.max(this.rows, 1)));
  }

  /** The least entry of real vectors. */
  min(): number[] {
    return this.extreme("min");
  }

  /** The greatest entry of real vectors. */
  max(): number[] {
    return this.extreme("max");
  }

  /** The mean of the entries. */
  mean(): Entry<IsComplex>[] {
    if (this.rows === 0) throw invalid("rows", "at least 1 for a mean", 0);
    return this.each((x) => toEntry(divide(blas.total(this.complex, x), real(this.rows)), this.complex));
  }

  private extreme(name: "min" | "max"): number[] {
    if (this.complex) throw invalid("complex", `false for ${name}`, true);
    return this.each((x) => blas.reduce(name, x));
  }

  private each<T>(result: (x: Column, column: number) => T): T[] {
    return Array.from({ length: this.dense.columns }, (_, j) => result(columnOf(this, j), j));
  }

  private placeOf(row: number, column: number): number {
    const { rows, columns, rowStride, columnStride } = this.dense;
    return (
      checkInteger("row", row, 0, rows - 1) * rowStride + checkInteger("column", column, 0, columns - 1) * columnStride
    );
  }

  /** Calls `visit` with each entry's place in `data` and in a list. */
  private forRows(rows: NumberArray, column: number, visit: (at: number, k: number) => void): void {
    const first = checkInteger("column", column, 0, this.dense.columns - 1) * this.columnStride;
    for (const [k, row] of copyIds("rows", rows, 0, this.rows - 1).entries())
      visit(first + row * this.rowStride, k * widthOf(this.complex));
  }

  private writeAt(
    rows: NumberArray,
    values: NumberArray,
    column: number,
    merge: (value: Complex, old: Complex) => Complex,
  ): this {
    const { data, complex } = this;
    const given = asNumbers("values", values, checkLength("rows", rows) * widthOf(complex)).slice();
    this.forRows(rows, column, (at, k) =>
      save(data, at, complex, merge(load(given, k, complex), load(data, at, complex))),
    );
    return this;
  }

  /** A view in the shape of this one, in which a single vector is repeated. */
  private operand(name: string, vectors: Vectors): Dense {
    const isSingle = !(vectors instanceof MultiVector) || vectors.columns === 1;
    const view = viewOf(name, vectors, this.complex, this.rows, isSingle ? 1 : this.columns);
    return view.columns === this.columns ? view : { ...view, columns: this.columns, columnStride: 0 };
  }

  private pieces(inputs: Record<string, Vectors>, act: (...pieces: Column[]) => void): this {
    const views = Object.entries(inputs).map(([name, vectors]) => {
      const view = this.operand(name, vectors);
      const stored = view.columnStride === 0 ? { ...view, columns: 1, columnStride: 1 } : view;
      if (!isSame(this, view)) checkApart("the MultiVector", this, name, stored, this.complex);
      return view;
    });
    forPieces([this.dense, ...views], this.complex, act);
    return this;
  }

  private entrywise(
    name: "product" | "ratio" | "reciprocal" | "absolute",
    term: (x: Complex, y: Complex) => Complex,
    x: Vectors,
    y: Vectors,
    options: ScalingOptions,
  ): this {
    checkKeys("options", options, ["alpha", "beta"]);
    const { alpha, beta } = checkScaling(options, this.complex);
    return this.pieces({ x, y }, (z, xs, ys) => {
      if (this.complex) blas.mapComplex(z, xs, ys, beta, 12, (a, b) => times(alpha, term(a, b)));
      else blas.map(name, z, xs, ys, alpha.re, 0, beta.re);
    });
  }
}
