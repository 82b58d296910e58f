// The graph of a square matrix, by the rule of native/request/matrices.cc, which explains the numbers.

import { List, makeRows, membersOf, rowOf } from "../../core/arrays.js";
import { checkAmount } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import type { Core, SquareMatrix } from "../backend.js";

/** For each u in rising order, the entries (v, u) and (u, v), unless both are 0. `places` are those of v in `ends`. */
function linksAt({ ends, values, complex }: SquareMatrix, places: Int32Array): number[][] {
  const sums = new Map<number, number[]>();
  for (const place of places) {
    const sum = sums.get(ends[place ^ 1]) ?? [0, 0, 0, 0];
    sum[place & 1] += values?.[complex ? place & ~1 : place >> 1] ?? 1;
    sum[2 + (place & 1)] += complex && values ? values[place | 1] : 0;
    sums.set(ends[place ^ 1], sum);
  }
  return Array.from(sums, ([u, [a, b, c, d]]) => (complex ? [u, Math.hypot(a, c), Math.hypot(b, d)] : [u, a, b]))
    .filter(([, forth, back]) => forth !== 0 || back !== 0)
    .sort(([u], [v]) => u - v);
}

export const matrixGraph: Core["matrixGraph"] = (matrix) => {
  const { size, ownRows = size, complex, weighted } = matrix;
  const [places, survey] = [membersOf(matrix.ends, size), new Float64Array(14).fill(ownRows, 0, 1)];
  for (let v = 0; v < ownRows; v++) {
    for (const [u, a, b] of linksAt(matrix, rowOf(places, v))) {
      const [forth, back] = [Math.abs(a), Math.abs(b)];
      const signs = [a > 0, a < 0, forth === 1, forth > 1.001, a > 0 ? a * a : 0, Math.sign(a) * Math.sign(b)];
      const terms = u === v ? [1, a < 0, Math.abs(a - 1) <= 1e-3, a * a] : [1, ...signs, forth, Math.abs(forth - back)];
      for (const [i, term] of terms.entries()) survey[i + (u === v ? 1 : 5)] += Number(term);
    }
  }
  const [rows, loops, negativeLoops, unitLoops, loopSquares, links, ...beside] = matrix.whole ?? survey;
  const [positive, negative, units, large, squares, agreement, total, asymmetry] = beside;
  const [isDense, isSymmetric] = [rows > 3 && links >= 0.9 * rows * (rows - 1), asymmetry <= 1e-3 * total];
  const isCorrelated = (isDense || (unitLoops === rows && large === 0)) && squares > 0.6 * loopSquares;
  const isSigned =
    positive * negative > 0 &&
    agreement >= 0 &&
    (loops === 0 || (isSymmetric && (loops < 0.05 * rows || isCorrelated)));
  const isAdjacency = !complex && negative + negativeLoops === 0;
  if (weighted === undefined && !isAdjacency && (isSigned || isDense)) {
    const [doubt, weights] = isSigned
      ? ["its signs are those of correlations or signed edges", "its positive entries alone"]
      : ["its pattern is full", "their magnitudes"];
    throw new KerfError(
      "INVALID_ARGUMENT",
      `the matrix has ${complex ? "complex" : "negative"} entries, which cannot be weights, and ${doubt}; set weighted to true (--weighted) for ${weights}, or to false (--unweighted) for its pattern`,
    );
  }
  const isWeighted = weighted ?? isAdjacency;
  if (isWeighted) checkAmount("the sum of the entries, which are weights,", 2 * total);
  const costs = new List(Float64Array);
  const { offsets, entries } = makeRows(ownRows, 0, (v, add) => {
    for (const [u, ...both] of linksAt(matrix, rowOf(places, v))) {
      const [forth, back] = both.map((entry) => (isSigned ? Math.max(entry, 0) : Math.abs(entry)));
      if (u === v || (isWeighted && forth + back === 0)) continue;
      add(u);
      costs.push(isSymmetric ? Math.max(forth, back) : forth + back);
    }
  });
  const weights = isWeighted && units < positive + negative ? costs.finish() : undefined;
  const isSummed = isWeighted && !isSymmetric;
  return { offsets, entries, weights, survey, droppedLoops: survey[1], isSummed };
};
