// The products and the triangular solve of a matrix: their options, the checks of their vectors, and the kernel for each.

import { columnOf, type Dense, type Scaling } from "../backend/sparse.js";
import { checkBoolean, checkInteger, checkKeys, invalid } from "../core/checks.js";
import { isZero, ONE, ZERO } from "../core/complex.js";
import { countFlops, update } from "./blas.js";
import type { Copies } from "./copies.js";
import { checkApart, forPieces, isSame, packed } from "./dense.js";
import { checkScaling, MultiVector, type ScalingOptions, type Vectors, viewOf } from "./multivector.js";
import { checkFactor, type Scalar, widthOf } from "./numbers.js";

/** Vectors that can be written. Only a Float64Array and a MultiVector are written without a copy. */
export type Output = Float64Array | Float32Array | number[] | MultiVector;

/** Which matrix takes the place of A: with both options, its conjugate transpose. */
export interface OperatorOptions {
  /** The default is false. */
  readonly transpose?: boolean;
  /** The default is false. */
  readonly conjugate?: boolean;
}

/** The options of the products. */
export interface ProductOptions extends ScalingOptions, OperatorOptions {}

/** The options of `multiplyNormal`. */
export interface NormalOptions extends ProductOptions {
  /** Gets the first of the two products, `A x` or with `transpose` `Aᵀ x`, without `alpha`. */
  readonly intermediate?: Output;
}

/** The options of `multiplyBoth`. */
export interface BothOptions extends Omit<ProductOptions, "transpose"> {
  /** Takes the place of `alpha` in the product with the transpose. */
  readonly transposeAlpha?: Scalar;
  /** Takes the place of `beta` in the product with the transpose. */
  readonly transposeBeta?: Scalar;
}

/** The options of `solveTriangular`. */
export interface TriangularOptions extends OperatorOptions {
  /** Scales the right-hand side. The default is 1. */
  readonly alpha?: Scalar;
  /** The triangle of the matrix to use, before any transpose. It must be named if both have entries. */
  readonly triangle?: "lower" | "upper";
  /** Takes the diagonal to hold ones, whatever is stored. */
  readonly unitDiagonal?: boolean;
}

/** @internal */
export type Form = Scaling & Required<OperatorOptions>;

const UNSCALED: Scaling = { alpha: ONE, beta: ZERO };
const PLAIN: Form = { ...UNSCALED, transpose: false, conjugate: false };
const KEYS = ["alpha", "beta", "transpose", "conjugate"];

/** @internal */
export function checkForm(options: ProductOptions | undefined, complex: boolean, keys = KEYS): Form {
  if (options === undefined) return PLAIN;
  checkKeys("options", options, keys);
  const { alpha, beta } = checkScaling(options, complex);
  const transpose = checkBoolean("transpose", options.transpose ?? false);
  return { alpha, beta, transpose, conjugate: checkBoolean("conjugate", options.conjugate ?? false) && complex };
}

/** @internal The vectors of one call. Inputs are named first. */
export class Operands {
  private readonly seen: [string, Vectors, Dense][] = [];
  private columns?: number;

  constructor(
    private readonly copies: Copies,
    private readonly complex = copies.entries.csr.complex,
  ) {}

  input(name: string, vectors: Vectors, rows: number): Dense {
    const view = viewOf(name, vectors, this.complex, rows, this.columns);
    this.columns = view.columns;
    this.seen.push([name, vectors, view]);
    return view;
  }

  /** With `inPlace` it may be the very same as an input. */
  output(name: string, vectors: Output, rows: number, inPlace = false): Dense {
    if (ArrayBuffer.isView(vectors) && !(vectors instanceof Float64Array || vectors instanceof Float32Array))
      throw invalid(name, "an array that can hold fractions", vectors);
    const { complex } = this;
    const { values } = this.copies.entries.csr;
    const view = this.input(name, vectors, rows);
    for (let i = 0; i + 1 < this.seen.length; i++) {
      const [other, given, otherView] = this.seen[i];
      const read = given === vectors ? view : otherView;
      if (!(inPlace && isSame(view, read))) checkApart(name, view, other, read, complex);
    }
    if (view.data.buffer === values.buffer)
      checkApart(
        name,
        view,
        "the matrix",
        packed(Math.ceil(values.length / widthOf(complex)), 1, complex, values),
        complex,
      );
    return view;
  }
}

/** @internal Copies a result into an array that could not be written directly. */
export function deliver(output: Output, { data }: Dense): Output {
  if (output instanceof MultiVector || output === data) return output;
  for (let i = 0; i < data.length; i++) output[i] = data[i];
  return output;
}

/** @internal Zeros of the same kind as `x`. */
export function outputLike(x: Vectors, rows: number, complex: boolean): Output {
  if (!(x instanceof MultiVector)) return new Float64Array(rows * widthOf(complex));
  return MultiVector.zeros({
    rows,
    columns: x.columns,
    complex,
    layout: x.columnStride < x.rowStride ? "row" : "column",
  });
}

function countProducts({ entries: { csr } }: Copies, products: number): void {
  countFlops(products * csr.indices.length * (csr.complex ? 8 : 2));
}

/** With an `alpha` of 0 there is no product to form, and an infinity in it must not reach the output. */
function scaledOnly(y: Dense, { alpha, beta }: Scaling, complex: boolean): boolean {
  if (isZero(alpha)) forPieces([y], complex, (z) => update(complex, z, beta, ZERO, z));
  return isZero(alpha);
}

function product(copies: Copies, x: Dense, y: Dense, form: Form): void {
  if (scaledOnly(y, form, copies.entries.csr.complex)) return;
  if (form.transpose && copies.hasTransposePlan) copies.transposed.multiply(x, y, form, false, form.conjugate);
  else copies.direct.multiply(x, y, form, form.transpose, form.conjugate);
  copies.calls[Number(form.transpose)] += x.columns;
  countProducts(copies, x.columns);
}

/** A real matrix multiplies the real and the imaginary parts of complex vectors, as vectors of their own. */
function productOfParts(copies: Copies, x: Dense, y: Dense, form: Form): void {
  if (form.alpha.im !== 0 || form.beta.im !== 0) {
    if (scaledOnly(y, form, true)) return;
    const plain = packed(y.rows, y.columns, true);
    productOfParts(copies, x, plain, { ...form, ...UNSCALED });
    forPieces([y, plain], true, (z, found) => update(true, z, form.beta, form.alpha, found));
    return;
  }
  // In row layout, all parts of a row lie side by side.
  const isWhole = x.columnStride === 2 && y.columnStride === 2;
  const partsOf = (view: Dense, j: number): Dense => {
    const columns = isWhole ? 2 * view.columns : 2;
    return { ...view, data: columnOf(view, j).data, columns, columnStride: 1 };
  };
  for (let j = 0; j < (isWhole ? 1 : x.columns); j++) product(copies, partsOf(x, j), partsOf(y, j), form);
}

/** @internal */
export function multiply(copies: Copies, x: Vectors, y?: Output, options?: ProductOptions): Output {
  const { rows, columns, complex: hasComplexValues } = copies.entries.csr;
  const complex = hasComplexValues || (x instanceof MultiVector && x.complex);
  const form = checkForm(options, complex);
  const operands = new Operands(copies, complex);
  const input = operands.input("x", x, form.transpose ? rows : columns);
  const size = form.transpose ? columns : rows;
  const target = y ?? outputLike(x, size, complex);
  const output = operands.output("y", target, size);
  (complex === hasComplexValues ? product : productOfParts)(copies, input, output, form);
  return deliver(target, output);
}

/** @internal */
export function multiplyNormal(copies: Copies, x: Vectors, y?: Output, options?: NormalOptions): Output {
  const { rows, columns, complex } = copies.entries.csr;
  const form = checkForm(options, complex, [...KEYS, "intermediate"]);
  const { alpha, beta, transpose } = form;
  const size = transpose ? rows : columns;
  const operands = new Operands(copies);
  const input = operands.input("x", x, size);
  const target = y ?? outputLike(x, size, complex);
  const output = operands.output("y", target, size);
  const wanted = options?.intermediate;
  const middle = wanted === undefined ? undefined : operands.output("intermediate", wanted, transpose ? columns : rows);
  if (scaledOnly(output, form, complex)) {
    if (middle) product(copies, input, middle, { ...form, ...UNSCALED, conjugate: form.conjugate && transpose });
  } else {
    // With B = Aᵀ, the product A Aᴴ is Bᵀ conj(B).
    const conjugate = [form.conjugate && transpose, form.conjugate && !transpose] as const;
    const kernels = transpose ? copies.transposed : copies.direct;
    for (let j = 0; j < input.columns; j++) {
      const vectors = { x: columnOf(input, j), y: middle && columnOf(middle, j), z: columnOf(output, j) };
      kernels.sweep({ ...vectors, alpha, beta, conjugate, yScaling: UNSCALED });
    }
    countProducts(copies, 2 * input.columns);
  }
  if (wanted && middle) deliver(wanted, middle);
  return deliver(target, output);
}

/** @internal */
export function multiplyBoth(
  copies: Copies,
  x: Vectors,
  y: Output,
  w: Vectors,
  z: Output,
  options?: BothOptions,
): void {
  const { rows, columns, complex } = copies.entries.csr;
  const form = checkForm(options, complex, ["alpha", "beta", "conjugate", "transposeAlpha", "transposeBeta"]);
  const second = {
    alpha: checkFactor("transposeAlpha", options?.transposeAlpha ?? form.alpha, complex),
    beta: checkFactor("transposeBeta", options?.transposeBeta ?? form.beta, complex),
  };
  const operands = new Operands(copies);
  const inputs = [operands.input("x", x, columns), operands.input("w", w, rows)];
  const outputs = [operands.output("y", y, rows), operands.output("z", z, columns)];
  if (isZero(form.alpha) || isZero(second.alpha)) {
    product(copies, inputs[0], outputs[0], { ...form, conjugate: false });
    product(copies, inputs[1], outputs[1], { ...form, ...second, transpose: true });
  } else {
    for (let j = 0; j < inputs[0].columns; j++) {
      const [xs, ws, ys, zs] = [...inputs, ...outputs].map((view) => columnOf(view, j));
      copies.direct.sweep({
        x: xs,
        y: ys,
        w: ws,
        z: zs,
        ...second,
        conjugate: [false, form.conjugate],
        yScaling: form,
      });
    }
    countProducts(copies, 2 * inputs[0].columns);
  }
  deliver(y, outputs[0]);
  deliver(z, outputs[1]);
}

/** @internal */
export function multiplyPower(copies: Copies, power: number, x: Vectors, y?: Output, options?: ProductOptions): Output {
  const { rows, columns, complex } = copies.entries.csr;
  checkInteger("power", power, 0);
  if (rows !== columns) throw invalid("the number of columns", `${rows}, like that of rows, for a power`, columns);
  const form = checkForm(options, complex);
  const operands = new Operands(copies);
  let last = operands.input("x", x, rows);
  const target = y ?? outputLike(x, rows, complex);
  const output = operands.output("y", target, rows);
  const spare: Dense[] = [];
  for (let step = 1; step < power; step++) {
    spare[step % 2] ??= packed(rows, last.columns, complex);
    product(copies, last, spare[step % 2], { ...form, ...UNSCALED });
    last = spare[step % 2];
  }
  if (power > 0) product(copies, last, output, form);
  else forPieces([output, last], complex, (z, xs) => update(complex, z, form.beta, form.alpha, xs));
  return deliver(target, output);
}

/** @internal */
export function solveTriangular(copies: Copies, b: Vectors, x?: Output, options: TriangularOptions = {}): Output {
  const { rows, complex } = copies.entries.csr;
  const form = checkForm(options, complex, ["alpha", "transpose", "conjugate", "triangle", "unitDiagonal"]);
  const unitDiagonal = checkBoolean("unitDiagonal", options.unitDiagonal ?? false);
  const { kernels, entries } = copies.triangle({ ...form, triangle: options.triangle, unitDiagonal });
  const operands = new Operands(copies);
  const input = operands.input("b", b, rows);
  const target = x ?? outputLike(b, rows, complex);
  const output = operands.output("x", target, rows, true);
  for (let j = 0; j < input.columns; j++) kernels.solve(columnOf(input, j), columnOf(output, j), form.alpha);
  countFlops(input.columns * entries * (complex ? 8 : 2));
  return deliver(target, output);
}
