// Generated matrices, and dense arithmetic that shares no code with kerf.

import { expect } from "vitest";
import { Permutation, SparseMatrix } from "../../lib/sparse/index.js";
import { random, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";

export const refuses = (call, message) => expectError(call, "INVALID_ARGUMENT", message);

export function noise(length, seed = 1) {
  const next = random(seed);
  return new Float64Array(length).map(() => 2 * next() - 1);
}

/** `columnsOf(row, pick)` lists a row's columns, of which those out of range are dropped. `pick(n)` is below n. */
export function generate(rows, columns, columnsOf, { complex = false, ...more } = {}) {
  const next = random(rows);
  const pick = (count) => Math.floor(next() * count);
  const [offsets, indices] = [[0], []];
  for (let row = 0; row < rows; row++) {
    for (const column of columnsOf(row, pick)) if (column >= 0 && column < columns) indices.push(column);
    offsets.push(indices.length);
  }
  const values = noise(indices.length * (complex ? 2 : 1), columns);
  return SparseMatrix.fromCsr({ rows, columns, offsets, indices, values, complex, ...more });
}

const some = (count, make) => range(count).map(make);

/** Each is large enough for several windows and for threads, and no size is a multiple of a slice or a block. */
export const KINDS = {
  random: (more) => generate(2503, 2503, (_, pick) => some(pick(18), () => pick(2503)), more),
  banded: (more) => generate(3001, 3001, (row) => [-70, -2, -1, 0, 1, 5, 70].map((step) => row + step), more),
  blocked: (more) =>
    generate(
      1501,
      1501,
      (row) => [-9, 0, 1, 30].flatMap((step) => some(3, (j) => 3 * (Math.floor(row / 3) + step) + j)),
      more,
    ),
  triangular: (more) => generate(2203, 2203, (row, pick) => [row, ...some(9, () => pick(row))], more),
  "empty rows": (more) =>
    generate(
      5003,
      401,
      (row, pick) => (row % 7 < 4 || (row > 900 && row < 3100) ? [] : some(11, () => pick(401))),
      more,
    ),
  "wide, with long rows": (more) =>
    generate(1201, 70001, (row, pick) => some(row % 97 ? 9 : 700, () => pick(row < 600 ? 900 : 70001)), more),
  symmetric: (more) =>
    generate(2999, 2999, (row, pick) => [row, row - 1, ...some(8, () => row - pick(200))], {
      symmetry: "symmetric",
      ...more,
    }),
};

/** The five-point Laplacian on a square, with `drift` added to one neighbour and taken from the opposite one. */
export function laplacian(side, drift = 0) {
  const rows = side * side;
  const A = generate(rows, rows, (i) => [i - side, i % side ? i - 1 : -1, i, (i + 1) % side ? i + 1 : -1, i + side]);
  for (let row = 0; row < rows; row++) {
    for (let k = A.offsets[row]; k < A.offsets[row + 1]; k++) {
      const step = A.indices[k] - row;
      A.values[k] = step === 0 ? 4 : Math.abs(step) === 1 ? step * drift - 1 : -1;
    }
  }
  A.refresh();
  return A;
}

/** Laplace's equation on a square whose left side a penalty holds at 0, and whose right side at 1. */
export function penalized(side, penalty) {
  const A = laplacian(side);
  const line = new Float64Array(A.rows).map((_, i) => (i % side) / (side - 1));
  const held = line.map((value) => (value === 0 || value === 1 ? penalty : 0));
  A.setDiagonal(held.map((extra, i) => extra + A.offsets[i + 1] - A.offsets[i] - 1));
  return { A, line, b: held.map((extra, i) => extra * line[i]) };
}

/** The same equations in a random order, and in units that differ by up to a million. */
export function scrambled(A) {
  const keys = noise(A.rows, 5);
  const B = A.permute({ rows: Permutation.from(range(A.rows).sort((a, b) => keys[a] - keys[b])) });
  B.scale({ rows: [...noise(A.rows, 6)].flatMap((t) => (A.complex ? [1000 ** t, 0] : 1000 ** t)) });
  return B;
}

/** The greatest `|b - A x|` of a row, over its sum of moduli times the largest entry of x, plus its `|b|`. */
export function backwardError({ rows, offsets, indices, values, complex }, x, b) {
  const at = (data, i) => (complex ? [data[2 * i], data[2 * i + 1]] : [data[i], 0]);
  const largest = x.reduce((most, part) => Math.max(most, Math.abs(part)), 0);
  let worst = 0;
  for (let row = 0; row < rows; row++) {
    let [re, im] = at(b, row);
    let size = Math.hypot(re, im);
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      const [[p, q], [u, v]] = [at(values, k), at(x, indices[k])];
      [re, im, size] = [re - p * u + q * v, im - p * v - q * u, size + Math.hypot(p, q) * largest];
    }
    worst = Math.max(worst, Math.hypot(re, im) / size);
  }
  return worst;
}

/** A matrix from its rows, whose entries are numbers or [re, im]. Zeros are left out of the pattern. */
export function fromRows(table, more = {}) {
  const complex = table.flat().some(Array.isArray);
  const entries = table
    .flatMap((row, i) => row.map((value, j) => ({ i, j, value })))
    .filter(({ value }) => value !== 0);
  return SparseMatrix.fromTriplets({
    rows: table.length,
    columns: table[0].length,
    rowIndices: entries.map(({ i }) => i),
    columnIndices: entries.map(({ j }) => j),
    values: entries.flatMap(({ value }) => (complex && !Array.isArray(value) ? [value, 0] : value)),
    complex,
    ...more,
  });
}

/** The inverse of `fromRows`, where -0 is 0 and a complex matrix has only pairs. */
export function toRows(A) {
  const entry = (value) => (A.complex ? [value.re + 0, value.im + 0] : value + 0);
  return range(A.rows).map((i) => range(A.columns).map((j) => entry(A.get(i, j))));
}

/** Each number must lie within its bound, or be the same infinity, or be NaN in both. */
export function expectWithin(found, expected, bound, label = "") {
  expect(found.length).toBe(expected.length);
  const limit = (i) => (typeof bound === "number" ? bound : bound[i]);
  const isClose = (value, i) =>
    Object.is(value, expected[i]) ||
    (Number.isFinite(value - expected[i]) && Math.abs(value - expected[i]) <= limit(i));
  const place = found.findIndex((value, i) => !isClose(value, i));
  expect(place, `${label} ${found[place]} for ${expected[place]}`).toBe(-1);
}
