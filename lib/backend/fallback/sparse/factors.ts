// The direct solver in its plainest form: a matching, minimum degree, LU with partial pivoting, and iterative refinement.
// A complex matrix is solved as a real one of twice the size.

import { KerfError } from "../../../core/errors.js";
import type { Accuracy, Csr, FactorKernels } from "../../sparse.js";
import { match } from "./matching.js";
import { orderByDegree } from "./minimum-degree.js";
import { PivotedLu } from "./pivoted-lu.js";

const BYTES_PER_ENTRY = 12;
/** The limit if none is given. JavaScript has no portable way to ask for the free memory. */
const USUAL_BYTES = 2 ** 32;
const SMALL_ERROR = 8 * Number.EPSILON;
const MOST_STEPS = 30;

const singular = (why: string): KerfError => new KerfError("SINGULAR_MATRIX", `the matrix is singular${why}`);
const largestOf = (x: Float64Array): number => x.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

function showBytes(bytes: number): string {
  const power = bytes < 1e6 ? 1 : bytes < 1e9 ? 2 : 3;
  return `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

/** A copy, in which each complex entry becomes a block of two by two. */
function realForm(pattern: Csr, given: Float64Array): Csr {
  if (!pattern.complex) return { ...pattern, values: given.slice() };
  const rows = 2 * pattern.rows;
  const offsets = new Int32Array(rows + 1);
  const [indices, values] = [new Int32Array(2 * given.length), new Float64Array(2 * given.length)];
  for (let row = 0, at = 0; row < rows; offsets[++row] = at) {
    for (let k = pattern.offsets[row >> 1]; k < pattern.offsets[(row >> 1) + 1]; k++, at += 2) {
      indices.set([2 * pattern.indices[k], 2 * pattern.indices[k] + 1], at);
      values.set(row % 2 === 0 ? [given[2 * k], -given[2 * k + 1]] : [given[2 * k + 1], given[2 * k]], at);
    }
  }
  return { rows, columns: rows, offsets, indices, values, complex: false };
}

/** Returns `b - A x`, and the backward error. */
function residualOf({ offsets, indices, values }: Csr, b: Float64Array, x: Float64Array): [Float64Array, number] {
  const largest = largestOf(x);
  let error = 0;
  const r = b.map((given, row) => {
    let [rest, sizes] = [given, 0];
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      rest -= values[k] * x[indices[k]];
      sizes += Math.abs(values[k]);
    }
    if (rest !== 0) error = Math.max(error, Math.abs(rest) / (sizes * largest + Math.abs(given)));
    return rest;
  });
  return [r, Number.isNaN(error) ? Infinity : error];
}

/** Throws if inverse iteration finds a vector that the matrix takes to rounding errors. */
function checkRegular(csr: Csr, solve: (b: Float64Array) => Float64Array): void {
  const zeros = new Float64Array(csr.rows);
  let y = solve(zeros.map((_, row) => Math.sin((row + 1) ** 2)));
  for (let step = 0; step < 3 && largestOf(y) !== 0; step++) {
    const [r, error] = residualOf(csr, zeros, y);
    if (error <= SMALL_ERROR || error === Infinity) throw singular(" to working precision");
    y = solve(r).map((change, i) => change + y[i]);
  }
}

function refine(csr: Csr, solve: (b: Float64Array) => Float64Array, b: Float64Array): [Float64Array, Accuracy] {
  let x = solve(b);
  let [r, backwardError] = residualOf(csr, b, x);
  let steps = 0;
  // The first step is always taken, because it also makes the small entries of x right.
  for (let gains = backwardError > 0; gains && steps < MOST_STEPS; steps++) {
    const next = solve(r).map((change, i) => change + x[i]);
    const [rest, error] = residualOf(csr, b, next);
    gains = error > SMALL_ERROR && error < backwardError / 2;
    if (error <= Math.max(backwardError, SMALL_ERROR)) [x, r, backwardError] = [next, rest, error];
  }
  return [x, { backwardError, steps }];
}

export function factors(given: Csr, mostBytes: number): FactorKernels {
  const pattern = { ...given, offsets: given.offsets.slice(), indices: given.indices.slice() };
  const [width, limit] = [pattern.complex ? 2 : 1, mostBytes || USUAL_BYTES];
  let [analyses, entries] = [0, 0];
  /** The columns in their order, and the rows that were matched to them. */
  let analysis: { order: Int32Array; rows: Int32Array } | undefined;
  let solveRefined: ((b: Float64Array) => [Float64Array, Accuracy]) | undefined;

  const checkSize = (count: number): void => {
    if (count * BYTES_PER_ENTRY <= limit) return;
    const sizes = `${showBytes(count * BYTES_PER_ENTRY)} of memory, but may take only ${showBytes(limit)}`;
    throw new KerfError("OUT_OF_RESOURCES", `the factor needs at least ${sizes}`);
  };
  /** Returns the operations. */
  const analyze = (csr: Csr, rows: Int32Array | undefined, mostOperations: number): number => {
    if (!rows) throw singular(": no order of its rows leaves the diagonal without a zero");
    const mostEntries = Math.max(limit, USUAL_BYTES) / BYTES_PER_ENTRY;
    const found = orderByDegree(csr, rows, (cost) => cost.operations <= mostOperations && cost.entries <= mostEntries);
    checkSize(found.entries);
    analysis = found.order && { order: found.order, rows };
    analyses++;
    return found.order ? found.operations : Infinity;
  };

  return {
    forecast(values, most) {
      const csr = realForm(pattern, values);
      const product = 2 * csr.indices.length + 1;
      return analyze(csr, match(csr).rows, most * product) / product;
    },
    factor(values) {
      solveRefined = undefined;
      const csr = realForm(pattern, values);
      const matching = match(csr);
      if (!analysis || !matching.rows) analyze(csr, matching.rows, Infinity);
      const { order, rows } = analysis as NonNullable<typeof analysis>;
      const { offsets, indices } = csr;
      const scaled = { ...csr, values: csr.values.slice() };
      const lu = new PivotedLu(csr.rows);
      for (const column of order) {
        const row = rows[column];
        const [begin, end] = [offsets[row], offsets[row + 1]];
        for (let k = begin; k < end; k++)
          scaled.values[k] = csr.values[k] * matching.rowScales[row] * matching.columnScales[indices[k]];
        if (!lu.addRow(indices.subarray(begin, end), scaled.values.subarray(begin, end), column))
          throw singular(`: row ${Math.floor(row / width)} is a combination of other rows`);
        checkSize(lu.entries);
      }
      entries = lu.entries;
      const solveScaled = (b: Float64Array): Float64Array => lu.solve(b.map((_, place) => b[rows[order[place]]]));
      checkRegular(scaled, solveScaled);
      const solve = (b: Float64Array): Float64Array =>
        solveScaled(b.map((entry, i) => entry * matching.rowScales[i])).map((y, j) => y * matching.columnScales[j]);
      solveRefined = (b) => refine(csr, solve, b);
    },
    solve(b, x) {
      if (!solveRefined)
        throw new KerfError(
          "INVALID_ARGUMENT",
          "there is no factor to solve with, because the last factorisation failed",
        );
      let [backwardError, steps] = [0, 0];
      for (let j = 0; j < b.columns; j++) {
        const at = (view: typeof b, i: number): number =>
          Math.floor(i / width) * view.rowStride + j * view.columnStride + (i % width);
        const [found, own] = solveRefined(new Float64Array(b.rows * width).map((_, i) => b.data[at(b, i)]));
        for (const [i, entry] of found.entries()) x.data[at(x, i)] = entry;
        [backwardError, steps] = [Math.max(backwardError, own.backwardError), Math.max(steps, own.steps)];
      }
      return { backwardError, steps };
    },
    describe: () => ({ kind: "pivoted-lu", entries, analyses }),
    release() {
      solveRefined = undefined;
    },
  };
}
