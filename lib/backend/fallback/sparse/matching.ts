// A matching of rows to columns with the greatest product, by a shortest augmenting path for each row, and the scaling
// that its dual variables give (Duff and Koster, 2001). Costs are logarithms, rounded so that their sums are exact.

import { load, modulus } from "../../../core/complex.js";
import { Heap } from "../../../core/heap.js";
import type { Csr, Matching } from "../../sparse.js";

/** The diagonal counts as this many powers of two larger than it is, because keeping it keeps a symmetric pattern. */
const DIAGONAL_BONUS = 2;
/** Along a chain of rows the duals can grow without bound. This far beyond the entries' range, they are not used. */
const MOST_DRIFT = 16;

const powersOf = (duals: Float64Array): Float64Array =>
  duals.map((dual) => 2 ** Math.max(-1020, Math.min(Math.trunc(dual), 1020)));

export function match({ rows: size, offsets, indices, values, complex }: Csr): Matching {
  const costs = new Float64Array(indices.length);
  const [rowDuals, columnDuals, distances] = [0, 1, 2].map(() => new Float64Array(size).fill(Infinity));
  const [rowOf, columnOf, reachedFrom] = [0, 1, 2].map(() => new Int32Array(size).fill(-1));
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < size; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      const level = Math.round(4 * Math.log2(modulus(load(values, complex ? 2 * k : k, complex)))) / 4;
      costs[k] = -Math.min(level, 1024) - (indices[k] === row ? DIAGONAL_BONUS : 0);
      rowDuals[row] = Math.min(rowDuals[row], costs[k]);
      if (costs[k] < Infinity) [least, most] = [Math.min(least, costs[k]), Math.max(most, costs[k])];
    }
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      if (costs[k] < Infinity) columnDuals[indices[k]] = Math.min(columnDuals[indices[k]], costs[k] - rowDuals[row]);
    }
  }
  const plain = { rowScales: powersOf(rowDuals), columnScales: powersOf(columnDuals) };

  const queue = new Heap(size);
  for (let start = 0; start < size; start++) {
    const touched: number[] = [];
    let [end, shortest] = [-1, Infinity];
    const scan = (row: number, distance: number): void => {
      for (let k = offsets[row]; k < offsets[row + 1]; k++) {
        const column = indices[k];
        const reach = distance + costs[k] - rowDuals[row] - columnDuals[column];
        if (!(reach < distances[column] && (reach < shortest || (reach === shortest && column === start)))) continue;
        if (distances[column] === Infinity) touched.push(column);
        [distances[column], reachedFrom[column]] = [reach, row];
        if (rowOf[column] < 0) [end, shortest] = [column, reach];
        else queue.set(column, -reach);
      }
    };
    for (scan(start, 0); -queue.topKey < shortest; ) {
      const column = queue.pop();
      scan(rowOf[column], distances[column]);
    }
    if (end < 0) return plain;
    queue.clear();
    rowDuals[start] += shortest;
    for (const column of touched) {
      const gain = shortest - distances[column];
      distances[column] = Infinity;
      if (gain <= 0) continue;
      columnDuals[column] -= gain;
      rowDuals[rowOf[column]] += gain;
    }
    for (let column = end; column >= 0; ) {
      const row = reachedFrom[column];
      [rowOf[column], columnOf[row], column] = [row, column, columnOf[row]];
    }
  }
  const drifts = columnDuals.some((dual) => dual < -Math.min(most - least + MOST_DRIFT, 500));
  return { rows: rowOf, ...(drifts ? plain : { rowScales: powersOf(rowDuals), columnScales: powersOf(columnDuals) }) };
}
