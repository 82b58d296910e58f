// From entries in any order, with repeats and implied ones, to compressed rows. Two counting sorts do it in linear time.

import type { Csr } from "../backend/sparse.js";
import { makeRows, membersOf, offsetsFor, type Rows, transpose } from "../core/arrays.js";
import { MAX_COUNT } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { StoredMatrix, Symmetry } from "../io/graphs/matrix-market.js";
import { MIRROR } from "./csr.js";
import { widthOf } from "./numbers.js";

/** Stands for a 1 of an implicit diagonal among the sources. */
const UNIT = -(2 ** 31);

/** Ties the values of a matrix to the array that they came from, which has another order. */
export class Link {
  /** @param sources For each entry of the matrix, those of `given` that add up to it: k, or ~k for k's mirror image. */
  constructor(
    readonly given: Float64Array,
    private readonly sources: Rows,
    readonly symmetry: Symmetry,
  ) {}

  /** Sets the matrix's values from the given ones. */
  pull({ values, complex }: Csr): void {
    const { given } = this;
    const { offsets, entries } = this.sources;
    const width = widthOf(complex);
    for (let part = 0; part < width; part++) {
      const mirror = MIRROR[this.symmetry][part];
      for (let place = 0; place + 1 < offsets.length; place++) {
        let sum = -0;
        for (let i = offsets[place]; i < offsets[place + 1]; i++) {
          const k = entries[i];
          sum += k >= 0 ? given[k * width + part] : k === UNIT ? 1 - part : mirror * given[~k * width + part];
        }
        values[place * width + part] = sum;
      }
    }
  }

  /** Writes one of the matrix's values back. Of repeated entries, the first gets it and the others get 0. */
  push({ values, complex }: Csr, place: number): void {
    const { offsets, entries } = this.sources;
    const width = widthOf(complex);
    for (let i = offsets[place]; i < offsets[place + 1] && entries[i] >= 0; i++) {
      for (let part = 0; part < width; part++)
        this.given[entries[i] * width + part] = i === offsets[place] ? values[place * width + part] : 0;
    }
  }
}

/** Adds the implied entries to the given ones. */
function expand({ rows, rowIndices, columnIndices, symmetry }: StoredMatrix, unitDiagonal: boolean): Int32Array[] {
  const given = rowIndices.length;
  let count = given + (unitDiagonal ? rows : 0);
  for (let k = 0; k < given && symmetry !== "general"; k++) if (rowIndices[k] !== columnIndices[k]) count++;
  if (count > MAX_COUNT)
    throw new KerfError("LIMIT_EXCEEDED", `a matrix may have ${MAX_COUNT} entries, but has ${count}`);
  const [allRows, allColumns, sources] = [0, 1, 2].map(() => new Int32Array(count));
  let size = 0;
  const add = (row: number, column: number, source: number): void => {
    allRows[size] = row;
    allColumns[size] = column;
    sources[size++] = source;
  };
  for (let k = 0; k < given; k++) {
    add(rowIndices[k], columnIndices[k], k);
    if (symmetry !== "general" && rowIndices[k] !== columnIndices[k]) add(columnIndices[k], rowIndices[k], ~k);
  }
  for (let row = 0; row < rows && unitDiagonal; row++) add(row, row, UNIT);
  return [allRows, allColumns, sources];
}

export function assemble(stored: StoredMatrix, unitDiagonal = false): { csr: Csr; link: Link } {
  const { rows, columns, complex } = stored;
  const [allRows, allColumns, sources] = expand(stored, unitDiagonal);
  const offsets = offsetsFor(allRows, rows);
  const next = offsets.slice();
  const [sorted, entries] = [new Int32Array(sources.length), new Int32Array(sources.length)];
  const byColumn = membersOf(allColumns, columns).entries;
  for (let i = 0; i < byColumn.length; i++) {
    const k = byColumn[i];
    const place = next[allRows[k]]++;
    sorted[place] = allColumns[k];
    entries[place] = sources[k];
  }

  const starts = new Int32Array(sorted.length + 1);
  let count = 0;
  for (let row = 0, i = 0; row < rows; row++) {
    for (let last = -1; i < next[row]; i++) {
      if (sorted[i] === last) continue;
      last = sorted[i];
      starts[count] = i;
      sorted[count++] = last;
    }
    offsets[row + 1] = count;
  }
  starts[count] = sorted.length;

  const indices = count === sorted.length ? sorted : sorted.slice(0, count);
  const csr = { rows, columns, offsets, indices, values: new Float64Array(count * widthOf(complex)), complex };
  const link = new Link(stored.values, { offsets: starts.subarray(0, count + 1), entries }, stored.symmetry);
  link.pull(csr);
  return { csr, link };
}

/** A square matrix of zeros, with an entry for each pair of ids that share a clique. */
export function cliquePattern(size: number, cliques: Rows, complex: boolean): Csr {
  const memberships = transpose(cliques, size);
  const { offsets, entries } = makeRows(size, size, (row, add) => {
    for (let i = memberships.offsets[row]; i < memberships.offsets[row + 1]; i++) {
      const clique = memberships.entries[i];
      for (let k = cliques.offsets[clique]; k < cliques.offsets[clique + 1]; k++) add(cliques.entries[k]);
    }
  });
  // The pattern is its own transpose, and transposing sorts.
  const indices = transpose({ offsets, entries }, size).entries;
  return {
    rows: size,
    columns: size,
    offsets,
    indices,
    values: new Float64Array(indices.length * widthOf(complex)),
    complex,
  };
}
