// Plain functions of compressed rows.

import type { Csr } from "../backend/sparse.js";
import { greatest, offsetsFor } from "../core/arrays.js";
import { type Complex, load, modulus, ZERO } from "../core/complex.js";
import type { Symmetry } from "../io/graphs/matrix-market.js";
import { widthOf } from "./numbers.js";

/** The factors that take the real and the imaginary part of an entry to those of its mirror image. */
export const MIRROR: Readonly<Record<Symmetry, readonly [number, number]>> = {
  general: [1, 1],
  symmetric: [1, 1],
  "skew-symmetric": [-1, -1],
  hermitian: [1, -1],
};

/** Whether entry k is its own mirror image, as one on the diagonal must be. */
export function suitsDiagonal(symmetry: Symmetry, values: Float64Array, k: number, complex: boolean): boolean {
  const width = widthOf(complex);
  return MIRROR[symmetry].every((factor, part) => factor > 0 || part >= width || values[k * width + part] === 0);
}

/** The place of an entry in `indices`, or -1 if the pattern lacks it. */
export function find({ offsets, indices }: Csr, row: number, column: number): number {
  for (let low = offsets[row], high = offsets[row + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (indices[middle] === column) return middle;
    if (indices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The value at a place, which is 0 at -1. */
export function valueAt({ values, complex }: Csr, place: number): Complex {
  return place < 0 ? ZERO : load(values, place * widthOf(complex), complex);
}

export function forEachEntry(csr: Csr, visit: (row: number, column: number, place: number) => void): void {
  const { rows, offsets, indices } = csr;
  for (let row = 0; row < rows; row++) {
    for (let place = offsets[row]; place < offsets[row + 1]; place++) visit(row, indices[place], place);
  }
}

/** The row of each entry. */
export function rowIndicesOf(offsets: Int32Array): Int32Array {
  const rows = new Int32Array(offsets[offsets.length - 1]);
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let place = offsets[row]; place < offsets[row + 1]; place++) rows[place] = row;
  }
  return rows;
}

export function copyValue(from: Csr, source: number, to: Float64Array, target: number): void {
  if (from.complex) {
    to[2 * target] = from.values[2 * source];
    to[2 * target + 1] = from.values[2 * source + 1];
  } else {
    to[target] = from.values[source];
  }
}

export function conjugateInPlace(values: Float64Array): void {
  for (let i = 1; i < values.length; i += 2) values[i] = -values[i];
}

/** The transpose. Its rows are sorted even if those of `csr` are not. With `order`, column k comes from row `order[k]`. */
export function transposeOf(csr: Csr, order?: Int32Array): Csr {
  const { rows, columns, complex } = csr;
  const offsets = offsetsFor(csr.indices, columns);
  const next = offsets.slice();
  const indices = new Int32Array(csr.indices.length);
  const values = new Float64Array(csr.values.length);
  for (let k = 0; k < rows; k++) {
    const row = order ? order[k] : k;
    for (let source = csr.offsets[row]; source < csr.offsets[row + 1]; source++) {
      const target = next[csr.indices[source]]++;
      indices[target] = k;
      copyValue(csr, source, values, target);
    }
  }
  return { rows: columns, columns: rows, offsets, indices, values, complex };
}

/** The first entry that does not match its mirror image, give or take `tolerance` times the largest entry of its row. */
export function findAsymmetry(csr: Csr, symmetry: Symmetry, tolerance = 0): [number, number] | undefined {
  if (symmetry === "general") return undefined;
  const [reFactor, imFactor] = MIRROR[symmetry];
  for (let row = 0; row < csr.rows; row++) {
    const [begin, end] = [csr.offsets[row], csr.offsets[row + 1]];
    let slack = 0;
    for (let place = begin; place < end && tolerance > 0; place++)
      slack = Math.max(slack, tolerance * modulus(valueAt(csr, place)));
    const isClose = (a: number, b: number): boolean => Object.is(a, b) || Math.abs(a - b) <= slack;
    for (let place = begin; place < end; place++) {
      const [own, image] = [valueAt(csr, place), valueAt(csr, find(csr, csr.indices[place], row))];
      if (!isClose(reFactor * own.re, image.re) || !isClose(imFactor * own.im, image.im))
        return [row, csr.indices[place]];
    }
  }
  return undefined;
}

/** The greatest sum of moduli in a row, or in a column. */
export function greatestSum(csr: Csr, along: "rows" | "columns"): number {
  const sums = new Float64Array(csr[along]);
  forEachEntry(csr, (row, column, place) => {
    sums[along === "rows" ? row : column] += modulus(valueAt(csr, place));
  });
  return greatest(sums);
}
