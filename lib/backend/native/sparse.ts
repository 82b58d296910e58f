// The SparseBackend that the addon implements. Its other half is native/binding/sparse.cc. A small product takes about as
// long as reading a few properties from C++ does, so every argument is a number, a typed array or a handle.

import {
  BATCHINGS,
  type Column,
  type Csr,
  columnOf,
  FACTOR_KINDS,
  type FactorKernels,
  FORMATS,
  INCOMPLETE_KINDS,
  MAPS,
  type MatrixKernels,
  ORDERS,
  REDUCTIONS,
  type Scaling,
  type SparseBackend,
  type Triangle,
  type TriangleKernels,
} from "../sparse.js";
import { toKerfError } from "./errors.js";

type Handle = { readonly handle: unique symbol };
type Argument = number | Int32Array | Float64Array | Handle | undefined;
type Call<Result> = (...values: Argument[]) => Result;

/** The instructions that real kernels can use. */
export type InstructionSet = "portable" | "avx2" | "avx512";

/** What native/binding/sparse.cc and sparse_factors.cc export. */
export interface SparseAddon {
  /** Returns a context, or nothing if this processor lacks the instructions. The default is the best that it has. */
  open(threads: number, instructions?: InstructionSet): Handle | undefined;
  /** The tuner's timing loop: the seconds of one call, in the best of `trials` loops of at least `leastSeconds`. */
  time(work: () => void, trials: number, leastSeconds: number): number;
  readonly setThreads: Call<void>;
  readonly matrix: Call<Handle>;
  readonly triangle: Call<Handle>;
  readonly release: Call<void>;
  readonly multiply: Call<void>;
  readonly sweep: Call<void>;
  readonly reload: Call<void>;
  readonly tune: Call<number>;
  readonly apply: Call<boolean>;
  /** The fields of the plan, and then the bytes of its format. */
  readonly describe: Call<Float64Array>;
  readonly order: Call<Int32Array>;
  readonly solve: Call<void>;
  readonly factors: Call<Handle>;
  /** The operations. */
  readonly forecast: Call<number>;
  readonly factor: Call<void>;
  /** The backward error, and the steps. */
  readonly solveFactors: Call<Float64Array>;
  /** The kind, the entries and the analyses. */
  readonly describeFactors: Call<Float64Array>;
  /** Writes the scales, and returns the rows or none. */
  readonly match: Call<Int32Array>;
  /** Writes the entries or the row that failed. */
  readonly incomplete: Call<Handle | undefined>;
  readonly precondition: Call<void>;
  readonly map: Call<void>;
  readonly reduce: Call<number>;
  readonly descend: Call<Float64Array>;
}

function call<Result>(kernel: Call<Result>, ...values: Argument[]): Result {
  try {
    return kernel(...values);
  } catch (error) {
    throw toKerfError(error);
  }
}

const patternOf = ({ columns, offsets, indices, complex }: Csr): Argument[] => [columns, offsets, indices, +complex];
const vectorOf = (vector?: Column): Argument[] => [vector?.stride, vector?.data];
const factorsOf = ({ alpha, beta }: Scaling): number[] => [alpha.re, alpha.im, beta.re, beta.im];

function matrixKernels(addon: SparseAddon, context: Handle, csr: Csr): MatrixKernels {
  const handle = call(addon.matrix, ...patternOf(csr));
  const own = [context, handle, csr.values];
  const describe = (): Float64Array => call(addon.describe, handle);
  return {
    multiply(x, y, scaling, transpose, conjugate) {
      if (transpose) {
        for (let j = 0; j < x.columns; j++) {
          const vectors = [undefined, undefined, columnOf(x, j), columnOf(y, j)].flatMap(vectorOf);
          call(addon.sweep, ...own, ...vectors, ...factorsOf(scaling), ...factorsOf(scaling), 0, +conjugate);
        }
        return;
      }
      const { alpha, beta } = scaling;
      // biome-ignore format: one line for each operand.
      call(
        addon.multiply, context, handle, csr.values, x.columns,
        x.rowStride, x.columnStride, x.data,
        y.rowStride, y.columnStride, y.data,
        alpha.re, alpha.im, beta.re, beta.im, +conjugate,
      );
    },
    sweep(sweep) {
      const { x, y, w, z, yScaling, conjugate } = sweep;
      const factors = [...factorsOf(yScaling), ...factorsOf(sweep)];
      call(addon.sweep, ...own, ...[x, y, w, z].flatMap(vectorOf), ...factors, +conjugate[0], +conjugate[1]);
    },
    reload: () => call(addon.reload, ...own),
    tune({ calls, formats, block, reorder, untimed, batch }) {
      const kinds = formats.reduce((bits, format) => bits | (1 << FORMATS.indexOf(format)), 0);
      return call(
        addon.tune,
        ...own,
        calls,
        kinds,
        ...block,
        +reorder,
        +!untimed,
        batch?.vectors ?? 1,
        batch?.inRows ? 1 : 0,
      );
    },
    apply({ format, height, width, narrow, order, batching }) {
      const ways = [ORDERS.indexOf(order), BATCHINGS.indexOf(batching)];
      return call(addon.apply, ...own, FORMATS.indexOf(format), height, width, +narrow, ...ways);
    },
    plan() {
      const [kind, height, width, narrow, order, batching] = describe();
      return {
        format: FORMATS[kind],
        height,
        width,
        narrow: narrow === 1,
        order: ORDERS[order],
        batching: BATCHINGS[batching],
      };
    },
    order() {
      return this.plan().order === "given" ? undefined : call(addon.order, handle);
    },
    bytes: () => describe()[6],
    release: () => call(addon.release, handle),
  };
}

function triangleKernels(addon: SparseAddon, context: Handle, triangle: Triangle): TriangleKernels {
  const { strict, pivots, order, levels } = triangle;
  const handle = call(addon.triangle, ...patternOf(strict), strict.values, pivots, order, levels);
  return {
    solve: (b, x, { re, im }) => call(addon.solve, context, handle, b.stride, b.data, x.stride, x.data, re, im),
    release: () => call(addon.release, handle),
  };
}

/** The dense kernels do about this many operations in the time that a product takes for one entry. */
const OPERATIONS_PER_ENTRY = 40;

function factorKernels(addon: SparseAddon, context: Handle, pattern: Csr, mostBytes: number): FactorKernels {
  const handle = call(addon.factors, ...patternOf(pattern), mostBytes);
  const work = OPERATIONS_PER_ENTRY * (pattern.values.length + 1);
  return {
    forecast: (values) => call(addon.forecast, handle, values) / work,
    factor: (values) => call(addon.factor, context, handle, values),
    solve(b, x) {
      const vectors = [b, x].flatMap(({ rowStride, columnStride, data }) => [rowStride, columnStride, data]);
      const [backwardError, steps] = call(addon.solveFactors, context, handle, b.columns, ...vectors);
      return { backwardError, steps };
    },
    describe() {
      const [kind, entries, analyses] = call(addon.describeFactors, handle);
      return { kind: FACTOR_KINDS[kind], entries, analyses };
    },
    release: () => call(addon.release, handle),
  };
}

/** Kernels with threads of their own, or nothing if this processor lacks the instructions. */
export function nativeSparse(
  addon: SparseAddon,
  threads: number,
  instructions?: InstructionSet,
): SparseBackend | undefined {
  const context = addon.open(threads, instructions);
  if (!context) return undefined;
  return {
    matrix: (csr) => matrixKernels(addon, context, csr),
    triangle: (triangle) => triangleKernels(addon, context, triangle),
    factors: (pattern, mostBytes) => factorKernels(addon, context, pattern, mostBytes),
    match(csr) {
      const [rowScales, columnScales] = [new Float64Array(csr.rows), new Float64Array(csr.rows)];
      const rows = call(addon.match, ...patternOf(csr), csr.values, rowScales, columnScales);
      return { rows: rows.length === csr.rows ? rows : undefined, rowScales, columnScales };
    },
    incomplete(csr, { kind, dropTolerance, fill, shift }) {
      const form = [INCOMPLETE_KINDS.indexOf(kind), dropTolerance, fill, shift];
      const report = new Float64Array(1);
      const handle = call(addon.incomplete, ...patternOf(csr), csr.values, ...form, report);
      if (!handle) return report[0];
      return {
        entries: report[0],
        apply: (x, y) => call(addon.precondition, context, handle, x, y),
        release: () => call(addon.release, handle),
      };
    },
    map(name, z, x, y, a, b, c) {
      const kind = MAPS.indexOf(name);
      call(addon.map, context, kind, z.length, z.stride, z.data, x.stride, x.data, y.stride, y.data, a, b, c);
    },
    reduce: (name, x, y) =>
      call(addon.reduce, context, REDUCTIONS.indexOf(name), x.length, x.stride, x.data, y.stride, y.data),
    descend(alpha, p, q, x, r, d) {
      const squares = call(addon.descend, context, x.length, alpha, p, q, x, r, d);
      return [squares[0], squares[1]];
    },
    setThreads: (count) => call(addon.setThreads, context, count),
  };
}
